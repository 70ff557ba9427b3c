package leveltest

import (
	"slices"
	"strings"

	"manetsim/netstack"
)

// Rows returns a table that a node's router describes, with the cells of each row joined by spaces.
func (r *Run) Rows(node netstack.NodeID, table string) []string {
	r.t.Helper()
	tables := r.Router(node).(netstack.Describer).Describe().Tables
	i := slices.IndexFunc(tables, func(t netstack.Table) bool { return t.Name == table })
	if i < 0 {
		r.t.Fatalf("node %d describes no table called %q", node, table)
	}
	var rows []string
	for _, row := range tables[i].Rows {
		rows = append(rows, strings.Join(row.Cells, " "))
	}
	return rows
}

// WantRows takes the rows of a table that begin with a prefix, and fails the test unless they are the wanted ones, in any order.
func (r *Run) WantRows(node netstack.NodeID, table, prefix string, want ...string) {
	r.t.Helper()
	got := slices.DeleteFunc(r.Rows(node, table), func(row string) bool { return !strings.HasPrefix(row, prefix) })
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		r.t.Errorf("at %v node %d has %s %q, want %q", r.Now(), node, table, got, want)
	}
}
