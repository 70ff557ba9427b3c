package nsscript

import (
	"fmt"
	"io"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/netstack"
	"manetsim/netstack/tcp"
	"manetsim/netstack/trace"
	"manetsim/world"
)

// Following says how a script runs beside a simulation.
type Following struct {
	Plan     *Plan  // that the simulation was made from
	Protocol string // of the simulation, which decides how ns-2 would count bytes
	// Reacts makes all that the script orders after its first reading a command. ApplyCommands gives them to the simulation.
	Reacts bool
	// Writes has the traces written.
	Writes bool
}

type follower struct {
	Following
	sim     *entities.Simulation
	applied int // of the model's commands
}

// Follow runs the script's setup, and then has a simulation that has not started run its events at their times.
func (s *Session) Follow(sim *entities.Simulation, how Following) error {
	s.follower = &follower{Following: how, sim: sim}
	s.step()
	if s.finished {
		return s.err
	}
	if how.Writes {
		if err := s.startTrace(); err != nil {
			return err
		}
	}
	w := sim.Network().World()
	var timer *world.Timer
	catchUp := func() {
		if s.wakeAt <= w.Now() {
			s.advance(w.Now())
			timer.At(s.wakeAt)
		}
		s.watchSenders()
	}
	timer = w.NewTimer(catchUp)
	timer.At(s.wakeAt)
	w.AddSystem(catchUp) // a timer at the end of a tick belongs to the next, which at the end of the run never comes
	return nil
}

func (s *Session) startTrace() (err error) {
	t := &s.tracing
	t.writing = true
	w := t.writer
	if t.file != nil {
		w, err = t.file.Stream()
	}
	if w != nil && w != io.Discard && err == nil {
		trace.NS2(w, s.follower.sim.Network(), t.options)
	}
	return err
}

func (s *Session) watchSenders() {
	for _, t := range s.tracing.senders {
		if f := t.agent.Transfer(); !t.watching && f != nil && s.follower.Writes {
			if running := s.follower.flow(f); running != nil {
				w := s.follower.sim.Network().World()
				traffic.WatchTCP(running, func(status tcp.Status) { t.write(w.Now().Seconds(), f.Addresses(), status) })
				t.watching = true
			}
		}
	}
}

// ApplyCommands gives the simulation the commands of the tick that has just ended.
func (s *Session) ApplyCommands() error {
	f := s.follower
	for ; s.model.Reacting && f.applied < len(s.model.Commands) && !f.sim.Done(); f.applied++ {
		written, command := s.model.Commands[f.applied], &entities.Command{}
		if err := document.Decode(written, "", command); err != nil {
			return err
		}
		if err := f.sim.Apply(command); err != nil {
			return fmt.Errorf("%v: %w", written.Origin, err)
		}
	}
	return nil
}

// Waiting reports whether the script has an event to come.
func (s *Session) Waiting() bool { return s.wakeAt < world.Never }

// flow returns nil for one that the simulation has yet to make.
func (f *follower) flow(of *ns2.Flow) netstack.Flow {
	id := of.Serial
	if id < len(f.Plan.flowIDs) {
		id = int(f.Plan.flowIDs[id])
	}
	if flows := f.sim.Network().Flows(); id < len(flows) {
		return flows[id]
	}
	return nil
}

// live answers the model's questions about the running network.
type live struct{ *Session }

// ask notes the script's first reading, and reports whether there is a network to read.
func (s live) ask() bool {
	if s.model.Now == 0 {
		return false
	}
	s.in.Taint()
	if s.firstRead == nil {
		s.firstRead = &Reading{Origin: s.Origin(), At: s.model.Now}
		switch {
		case s.follower != nil:
			s.model.Reacting, s.follower.applied = s.follower.Reacts, len(s.model.Commands)
		case len(s.report.refusals) == 0:
			s.firstRead.Before = s.snapshot()
			s.firstRead.Before.fineTick = true
		}
	}
	return s.follower != nil
}

func (s live) Flow(of *ns2.Flow) (traffic.Status, bool) {
	if !s.ask() {
		// Scripts divide by these, and an error would end the plan early.
		some := min(int64(s.model.Now), 1)
		return traffic.Status{Messages: int(some), Received: some, ReceivedBytes: some}, false
	} else if s.follower.flow(of) == nil {
		return traffic.Status{}, false
	}
	// In ns-2 it is the router that adds the IP header to UDP, and DSDV adds a second one to TCP.
	const ipHeaderBytes = 20
	status := traffic.StatusOf(s.follower.flow(of))
	switch protocol := s.follower.Protocol; {
	case of.UsesTCP() && protocol == "dsdv":
		status.ReceivedBytes += ipHeaderBytes * status.Received
	case !of.UsesTCP() && protocol == "dsr":
		status.ReceivedBytes -= ipHeaderBytes * status.Received
	}
	return status, true
}

func (s live) Energy(id netstack.NodeID) (world.Joules, bool) {
	if !s.ask() || int(id) >= len(s.follower.sim.Network().Nodes()) {
		return 0, false
	}
	return s.follower.sim.Network().Nodes()[id].Energy(), true
}
