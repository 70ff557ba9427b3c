package levels

import (
	"cmp"
	"fmt"

	"manetsim/netstack"
)

// TableBytes estimates the memory that the routing tables take once they have filled. It counts only
// the protocols that are a netstack.TableSizer.
// It is not for new code: it serves the memory check of the manetsim command, and the estimate may change.
func (l *Level) TableBytes() (bytes int64) {
	nodes := l.Layout().Nodes
	for _, g := range l.NodeGroups() {
		routing := cmp.Or(g.Router, &netstack.Routing{Parameters: l.Parameters})
		if sizer, ok := routing.Parameters.(netstack.TableSizer); ok {
			bytes += int64(g.Size()) * sizer.TableBytes(nodes)
		}
	}
	return bytes
}

func (l *Level) memoryWarnings() []string {
	const gigabyte, smallMachine = 1e9, 4e9
	if bytes := float64(l.TableBytes()); bytes > smallMachine {
		return []string{fmt.Sprintf("each node keeps a route to every other, so the tables will take about %.0f GB of memory once they have filled; "+
			"if the machine has less, use fewer nodes or a protocol that searches on demand", bytes/gigabyte)}
	}
	return nil
}
