package nsscript

import (
	"errors"
	"fmt"

	"manetsim/entities/traffic"
	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
)

// oldFTPClass is FTP as it was before applications. Its maxpkts_ is the length of the file.
const oldFTPClass = "Source/FTP"

func (s *Session) defineTraffic() {
	s.defineConnections()
	s.defineErrorModels()
	for _, class := range []string{"Application", "Agent/CBR"} {
		s.defineOrder(class, "start", traffic.Start)
		s.defineOrder(class, "stop", traffic.Pause)
	}
	for _, class := range []string{"Application", "Agent"} {
		s.defineOrder(class, "send", traffic.Send)
	}
	s.defineOrder("Agent", "sendmsg", traffic.Send)
	s.defineOrder("Application/FTP", "produce", traffic.Produce)
	s.defineOrder("Application/FTP", "producemore", traffic.ProduceMore)
	s.defineOrder("Agent/TCP", "advance", traffic.Produce)
	s.defineOrder("Agent/TCP", "advanceby", traffic.ProduceMore)
	for method, variable := range map[string]string{"port": "agent_port_", "dst-port": "dst_port_"} {
		s.define(s.in.Object("Agent"), method, "", func(self *tcl.Object, _ []string) (string, error) { return s.in.Set(self, variable) })
	}
	s.ignore("Agent", "listen", "close") // one-way TCP has no use for them
	s.ignore("Application", "use-rng")   // a flow draws from the run's seed

	s.defineAction("Application", "attach-agent", "agent", s.attachApplication)
	s.define(s.in.Object("Application"), "agent", "", func(self *tcl.Object, _ []string) (string, error) {
		if s.objects[self] == nil {
			return "", errStub
		}
		for handle, o := range s.objects {
			if o == s.objects[self].Agent() {
				return handle.Name, nil
			}
		}
		return "", nil
	})
	for method, family := range map[string]string{"attach-app": "Application/", "attach-source": "Source/"} {
		s.define(s.in.Object("Agent"), method, "type", func(self *tcl.Object, args []string) (string, error) {
			application, err := s.newObject(family + args[0])
			if err != nil {
				return "", err
			}
			_, err = s.in.Call(application.Name, "attach-agent", self.Name)
			return application.Name, err
		})
	}
	s.defineAction("Agent/LossMonitor", "clear", "", func(o *ns2.Object, _ []string) error { return o.Set(o.Variable("expected_"), -1) })

	oldFTP := s.in.DefineClass(oldFTPClass, s.in.Object("Application/FTP"))
	s.defineAction(oldFTPClass, "attach", "agent", s.attachApplication)
	s.define(oldFTP, "start", "", func(self *tcl.Object, _ []string) (string, error) {
		for _, holder := range []*tcl.Object{self, oldFTP} {
			if most, given := holder.Variable("maxpkts_"); given {
				return s.in.Call(self.Name, "produce", most)
			}
		}
		return s.in.Call(self.Name, "send", "-1")
	})
}

func (s *Session) attachApplication(application *ns2.Object, args []string) error {
	agent, err := s.object(args[0])
	if err != nil {
		return err
	}
	return application.AttachTo(agent)
}

func (s *Session) defineOrder(class, method string, action traffic.Action) {
	usage := ""
	if action != traffic.Start && action != traffic.Pause {
		usage = "count ?data?"
	}
	s.defineAction(class, method, usage, func(o *ns2.Object, args []string) error {
		order := traffic.Order{Do: action}
		if len(args) > 0 {
			const most = 1e9
			count, _ := ns2.Integer.Read(args[0])
			count = min(count, most)
			switch {
			case action != traffic.Send:
				order.Packets = max(int(count), 0)
			case count > 0:
				order.Bytes = int(count)
			case count == -1 && (o.Class.Role == ns2.FTP || o.Class.Role == ns2.TCPAgent):
				order.Do = traffic.Start
			default:
				return nil
			}
		}
		err := errors.Join(s.in.Hold(orderBytes), o.Order(order))
		if err == nil || s.stubs.used {
			return nil
		}
		if _, unsupported := errors.AsType[ns2.Unsupported](err); unsupported {
			return ns2.Unsupportedf("the %s of line %d: %v", o.Class.Name, o.Origin.Line, err)
		}
		return fmt.Errorf("the %s of line %d: %w", o.Class.Name, o.Origin.Line, err)
	})
}

func (s *Session) defineConnections() {
	simulator := s.in.Object("Simulator")
	s.define(simulator, "attach-agent", "node agent", func(_ *tcl.Object, args []string) (string, error) {
		node, err := s.object(args[0])
		if err != nil {
			return "", err
		}
		return "", s.attach(node, args[1])
	})
	s.define(simulator, "detach-agent", "node agent", func(_ *tcl.Object, args []string) (string, error) {
		agent, err := s.object(args[1])
		if err != nil {
			return "", err
		}
		return "", agent.Detach()
	})
	s.define(simulator, "connect", "source destination", func(_ *tcl.Object, args []string) (string, error) {
		if err := s.address(args[0], args[1]); err != nil {
			return args[0], err
		}
		return args[0], s.address(args[1], args[0])
	})
	s.define(simulator, "simplex-connect", "source destination", func(_ *tcl.Object, args []string) (string, error) {
		return args[0], s.address(args[0], args[1])
	})
	const ends = "sourceType source sinkType destination flowID"
	s.define(simulator, "create-connection", ends, func(self *tcl.Object, args []string) (string, error) {
		agents, err := s.createConnection(self, args)
		return agents[0], err
	})
	s.define(simulator, "create-connection-list", ends, func(self *tcl.Object, args []string) (string, error) {
		agents, err := s.createConnection(self, args)
		return tcl.List(agents[:]...), err
	})
}

func (s *Session) attach(node *ns2.Object, agentName string) error {
	agent, err := s.object(agentName)
	if err != nil {
		return err
	}
	if node.Class.Role != ns2.MobileNode {
		return fmt.Errorf("an agent must be attached to a node, and this object is of the class %s", node.Class.Name)
	}
	return node.Node().Attach(agent)
}

func (s *Session) address(from, to string) error {
	source, errSource := s.object(from)
	destination, errDestination := s.object(to)
	if err := errors.Join(errSource, errDestination); err != nil {
		return err
	}
	return source.Address(destination)
}

func (s *Session) createConnection(simulator *tcl.Object, args []string) (agents [2]string, err error) {
	for i := range agents {
		agent, err := s.newObject("Agent/" + args[2*i])
		if err != nil {
			return agents, err
		}
		agents[i] = agent.Name
		for _, command := range [][]string{{agent.Name, "set", "fid_", args[4]}, {simulator.Name, "attach-agent", args[2*i+1], agent.Name}} {
			if _, err := s.in.Call(command...); err != nil {
				return agents, err
			}
		}
	}
	_, err = s.in.Call(simulator.Name, "connect", agents[0], agents[1])
	return agents, err
}
