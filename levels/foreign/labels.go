package foreign

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
)

// identify returns each path's id and name. Labels that can all be ids are kept as ids.
func (p *positions) identify() (ids []int, names []string, err error) {
	names = make([]string, len(p.paths))
	ids = p.labelsAsIDs()
	if ids != nil {
		return ids, names, nil
	}
	order := make([]int, len(p.paths))
	for i, node := range p.paths {
		order[i], names[i] = i, node.text
		if looksLikeID(node.text) || node.kind == person && p.byLabel[nodeLabel{vehicle, node.text}] != nil {
			names[i] = cmp.Or(string(node.kind), "node") + "_" + node.text
			p.warnings.add(p.at(node.samples[0].line), "%.40q cannot be an id or a name here, so it is named %.50s", node.text, names[i])
		}
	}
	slices.SortFunc(order, func(a, b int) int { return naturalOrder(names[a], names[b]) })
	ids = make([]int, len(p.paths))
	byLowerCase := make(map[string]string, len(names))
	for id, i := range order {
		lower := strings.ToLower(names[i])
		if other, taken := byLowerCase[lower]; taken {
			return nil, nil, failAt(p.at(0), "the names %.40q and %.40q differ only in letter case", other, names[i])
		}
		ids[i], byLowerCase[lower] = id, names[i]
	}
	p.warnings.add(p.at(0), "the nodes have names, so they get their ids in alphabetical order, from 0 for %.40q", names[order[0]])
	return ids, names, nil
}

// looksLikeID reports whether a label is a number, which a level would take for an id and not a name.
// ParseFloat alone would also accept names such as Nan and Infinity.
func looksLikeID(label string) bool {
	_, err := strconv.ParseFloat(label, 64)
	return err == nil && strings.ContainsAny(label, "0123456789")
}

func (p *positions) labelsAsIDs() []int {
	ids := make([]int, len(p.paths))
	for i, node := range p.paths {
		id, err := strconv.Atoi(node.text)
		if err != nil || id < 0 || id >= entities.MaxNodes || strconv.Itoa(id) != node.text ||
			p.allowsAnyLabel() && id >= len(p.paths)+maxSkippedIDs || node.kind == person && p.byLabel[nodeLabel{vehicle, node.text}] != nil {
			return nil
		}
		ids[i] = id
	}
	return ids
}

// naturalOrder puts car2 before car10.
func naturalOrder(a, b string) int {
	stemA, stemB := strings.TrimRight(a, "0123456789"), strings.TrimRight(b, "0123456789")
	numberA, numberB := strings.TrimLeft(a[len(stemA):], "0"), strings.TrimLeft(b[len(stemB):], "0")
	return cmp.Or(cmp.Compare(strings.ToLower(stemA), strings.ToLower(stemB)), cmp.Compare(len(numberA), len(numberB)), cmp.Compare(numberA, numberB), cmp.Compare(a, b))
}
