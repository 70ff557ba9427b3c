package document

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest returns the end of a message about an unknown name. It names the most similar choice if
// the name looks like a misspelling of it, and otherwise lists the choices. It is empty if there
// are no choices, or if none is similar and there are too many to list.
func Suggest(given string, choices []string) string {
	const longestName, mostListed = 100, 40
	given = strings.ToLower(given[:min(len(given), longestName)])
	nearest, least := "", 0
	for i, choice := range choices {
		lower := strings.ToLower(choice)
		distance := levenshtein.ComputeDistance(given, lower)
		if len(given) > 2 && (strings.Contains(lower, given) || len(lower) > 2 && strings.Contains(given, lower)) {
			distance = min(distance, 2)
		}
		if i == 0 || distance < least {
			nearest, least = choice, distance
		}
	}
	switch isMisspelling := least <= max(2, len(given)/3) && least < len(given); {
	case len(choices) == 0:
		return ""
	case isMisspelling || len(choices) == 1:
		return fmt.Sprintf("; did you mean %q?", nearest)
	case len(choices) <= mostListed:
		return "; the choices are " + strings.Join(choices, ", ")
	}
	return ""
}

// unknownKeyError is the error for a key that its table does not have. Decode, which knows the
// other tables too, turns it into an Error.
type unknownKeyError struct {
	origin     Origin
	table, key string   // the table's dotted path, and the key as it was written
	choices    []string // the keys that the table has
}

func (e *unknownKeyError) Error() string { return "unknown key" + Suggest(e.key, e.choices) }

// explain says where the key belongs, if it was only written in the wrong table. The target is the
// struct that was being decoded, and path is its dotted path.
func (e *unknownKeyError) explain(path string, target reflect.Value) error {
	const mostPlaces = 3
	key, table := strings.ToLower(e.key), withoutIndices(e.table)
	var below, elsewhere []string
	if isTable(target.Type()) {
		for _, known := range keysOf(path, target) {
			if known.Path != key && !strings.HasSuffix(known.Path, "."+key) {
				continue
			}
			if rest, isBelow := strings.CutPrefix(known.Path, table+"."); isBelow && !strings.Contains(rest, ".N.") {
				below = append(below, strconv.Quote(rest))
			} else {
				elsewhere = append(elsewhere, strconv.Quote(known.Path))
			}
		}
	}
	places, cause := below, e.Error()
	if places == nil {
		places = elsewhere
	}
	switch {
	case slices.Contains(places, strconv.Quote(key)):
		cause = fmt.Sprintf("unknown key in this table; %s belongs at the top of the file, before the first [table]", key)
	case places != nil:
		cause = "unknown key; did you mean " + strings.Join(places[:min(len(places), mostPlaces)], " or ") + "?"
	}
	return &Error{e.origin, join(e.table, e.key), cause}
}

// withoutIndices writes a path as Keys does: nodes.3.mobility becomes nodes.N.mobility.
func withoutIndices(path string) string {
	parts := strings.Split(path, ".")
	for i, part := range parts {
		if _, err := strconv.Atoi(part); err == nil {
			parts[i] = "N"
		}
	}
	return strings.Join(parts, ".")
}
