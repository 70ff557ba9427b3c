package nsscript

import (
	"errors"
	"fmt"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
	"manetsim/world"
)

func (s *Session) defineSimulator() {
	simulator := s.defineBase("Simulator")
	simulator.Construct = func(o *tcl.Object) error {
		if s.model.Nodes() > 0 {
			return s.recordUnsupported(ns2.Unsupported("a second Simulator, after nodes have been made, is not supported"))
		}
		s.scheduler.simulator = o
		return nil
	}
	simulator.DefineOwn("instance", "", func(*tcl.Object, []string) (string, error) {
		if s.scheduler.simulator == nil {
			return "", errors.New("there is no Simulator yet")
		}
		return s.scheduler.simulator.Name, nil
	})
	for _, name := range []string{"duplex-link", "simplex-link", "duplex-link-op", "simplex-link-op", "queue-limit", "make-lan", "newLan", "link", "monitor-queue", "rtmodel-at", "rtmodel", "cost"} {
		s.define(simulator, name, "?arg ...?", func(*tcl.Object, []string) (string, error) {
			return "", ns2.Unsupported("wired links are not supported")
		})
	}
	s.define(simulator, "get-number-of-nodes", "", func(*tcl.Object, []string) (string, error) { return formatInt(len(s.nodes)), nil })
	s.define(simulator, "get-node-by-id", "id", func(_ *tcl.Object, args []string) (string, error) {
		if id := int(s.real(args[0])); id >= 0 && id < len(s.nodes) {
			return s.nodes[id].Name, nil
		}
		return "", fmt.Errorf("there is no node %.20s", args[0])
	})
	s.define(simulator, "set-address-format", "format ?arg ...?", func(_ *tcl.Object, args []string) (string, error) {
		s.config.options["addressType"] = option{args[0], s.Origin()}
		return "", nil
	})
	s.ignore("Simulator", "use-scheduler", "rtproto") // rtproto is for wired nodes
	for _, name := range []string{"remove-all-packet-headers", "remove-packet-header", "add-packet-header", "add-all-packet-headers"} {
		s.in.Define(name, "?arg ...?", func(*tcl.Interp, []string) (string, error) { return "", nil })
	}
	s.in.Define("ns-version", "", func(*tcl.Interp, []string) (string, error) { return "2.35", nil })

	s.in.DefineClass("Channel/WirelessChannel", s.defineBase("Channel"))
	s.define(s.defineBase("Topography"), "load_flatgrid", "width height ?resolution?", func(_ *tcl.Object, args []string) (string, error) {
		width, _ := ns2.Integer.Read(args[0])
		height, _ := ns2.Integer.Read(args[1])
		s.config.area.Max = world.Vec{X: width, Y: height}
		return "", nil
	})
	s.ignore("Propagation", "seed", "topography") // the shadowing follows the run's seed
	s.defineGod()
}

// defineGod adds the object that only keeps ns-2's statistics of shortest paths.
func (s *Session) defineGod() {
	class := s.defineBase("God")
	var god *tcl.Object
	instance := func() (_ string, err error) {
		if god == nil {
			if god, err = s.in.NewObject(class); err != nil {
				return "", err
			}
		}
		return god.Name, nil
	}
	class.DefineOwn("instance", "", func(*tcl.Object, []string) (string, error) { return instance() })
	s.in.Define("create-god", "nodes", func(*tcl.Interp, []string) (string, error) { return instance() })
	s.ignore("God", "set-dist", "new_node", "num_nodes", "off", "allow_to_stop")
}
