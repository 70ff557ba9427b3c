package watch

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// Describe returns a node's state, if it is alive and its router describes itself.
func (t *Track) Describe(id netstack.NodeID) netstack.Description {
	node := t.Network().Nodes()[id]
	if describer, ok := node.Router().(netstack.Describer); ok && node.Alive() {
		return describer.Describe()
	}
	return netstack.Description{}
}

// Inspection follows the state of one node, and knows when each row of its tables last changed.
type Inspection struct {
	netstack.Description
	node  netstack.NodeID
	taken moment
	rows  map[rowKey]rowState
	keys  [][]rowKey // as the rows of Tables
}

// rowKey follows a row by its first cell, while others come and go round it.
type rowKey struct {
	table, first string
	twin         int // how many rows above have the same first cell
}

type rowState struct {
	cells    []string
	inactive bool
	changed  world.Time
}

// Refresh brings the inspection up to date, or starts it again for another node, another run or an earlier time.
func (in *Inspection) Refresh(s State, id netstack.NodeID) {
	changed := s.Now()
	if !s.Covers(Selection{Node: id, Flow: netstack.NoFlow}) {
		*in = Inspection{}
		return
	}
	if in.taken.track != s.moment().track || in.node != id || s.Now() < in.taken.now {
		*in, changed = Inspection{node: id}, -world.Never
	} else if in.taken == s.moment() {
		return
	}
	before := in.rows
	in.Description, in.taken, in.rows, in.keys = s.Describe(id), s.moment(), make(map[rowKey]rowState, len(before)), nil
	in.Tables = slices.Concat(in.Tables, []netstack.Table{s.components(id)}) // a copy: the router may keep its own
	for index, table := range in.Tables {
		keys, twins := make([]rowKey, len(table.Rows)), map[string]int{}
		for i, row := range table.Rows {
			key := rowKey{table: table.Name}
			if len(row.Cells) > 0 {
				key.first = row.Cells[0]
			}
			key.twin = twins[key.first]
			twins[key.first]++
			state, known := before[key]
			if !known || state.inactive != row.Inactive || !slices.Equal(state.cells, row.Cells) {
				state = rowState{row.Cells, row.Inactive, changed}
			}
			keys[i], in.rows[key] = key, state
		}
		in.Tables[index].Rows, keys = activeFirst(table.Rows, keys)
		in.keys = append(in.keys, keys)
	}
}

// activeFirst keeps what is in use from being scrolled out of sight by what is stale.
func activeFirst(rows []netstack.Row, keys []rowKey) (sortedRows []netstack.Row, sortedKeys []rowKey) {
	for _, inactive := range [2]bool{false, true} {
		for i, row := range rows {
			if row.Inactive == inactive {
				sortedRows, sortedKeys = append(sortedRows, row), append(sortedKeys, keys[i])
			}
		}
	}
	return sortedRows, sortedKeys
}

// Freshness is 1 for a row that has just changed, and falls to 0.
func (in *Inspection) Freshness(table, row int, pace Pace) float64 {
	return fading(in.taken.now-in.rows[in.keys[table][row]].changed, pace.Span(3*world.Second))
}

// fading is 1 for the first half of a span and then falls to 0.
func fading(age, span world.Time) float64 {
	return min(max(2*(1-float64(age)/float64(span)), 0), 1)
}
