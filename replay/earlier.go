package replay

import "strings"

// earlierBehaviour returns the assignments that make a protocol behave as it did when the replay was
// recorded. They are for keys that were added later, with a default that changes the behaviour.
func (r *Replay) earlierBehaviour() (assignments []string) {
	for _, assignment := range []string{
		"routing.aodv-lmd.broadcast_back_offs=false",
		"routing.aodv-lmd.previous_from_hello=false",
	} {
		path, _, _ := strings.Cut(assignment, "=")
		keys := strings.Split(path, ".")
		table := r.level
		for _, key := range keys[:len(keys)-1] {
			if table != nil {
				table = table.Child(key)
			}
		}
		if table != nil && table.Child(keys[len(keys)-1]) == nil {
			assignments = append(assignments, assignment)
		}
	}
	return assignments
}
