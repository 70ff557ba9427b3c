package aodv

import "manetsim/netstack"

// latestEngine is saved with the node, so that the engine after a reboot can find the one before it.
type latestEngine struct{ engine *Engine }

// recoverFromReboot does nothing when a node starts for the first time. After a reboot, the node
// keeps its own two counters, as if they were on a disk. It has lost the sequence numbers of other
// nodes, so it must stay out of routing until its neighbours have deleted their routes through it (6.13).
func (e *Engine) recoverFromReboot() {
	saved := netstack.Saved[latestEngine](e.node)
	if before := saved.engine; before != nil {
		e.sequence, e.requestID = before.sequence, before.requestID
		e.startQuietPeriod()
	}
	saved.engine = e
}

func (e *Engine) startQuietPeriod() { e.quietUntil = e.clock.Now() + e.params.deletePeriod() }

// Quiet reports whether the node has rebooted too recently to take part in routing (6.13).
func (e *Engine) Quiet() bool { return e.clock.Now() < e.quietUntil }
