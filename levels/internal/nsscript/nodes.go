package nsscript

import (
	"errors"
	"fmt"
	"strings"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
	"manetsim/world"
)

func (s *Session) defineNodes() {
	onNode := func(name, usage string, run func(n *ns2.Node, args []string) (string, error)) {
		s.define(s.in.Object("Node"), name, usage, func(self *tcl.Object, args []string) (string, error) {
			if s.objects[self] == nil {
				return "0", errStub
			}
			return run(s.objects[self].Node(), args)
		})
	}
	order := func(name, usage string, run func(n *ns2.Node, args []string) error) {
		onNode(name, usage, func(n *ns2.Node, args []string) (string, error) {
			return "", errors.Join(s.in.Hold(orderBytes), run(n, args))
		})
	}
	for _, name := range []string{"id", "node-addr"} {
		onNode(name, "", func(n *ns2.Node, _ []string) (string, error) { return formatInt(int(n.ID)), nil })
	}
	s.define(s.in.Object("Node"), "getMac", "interface", func(self *tcl.Object, args []string) (string, error) {
		return s.in.Set(self, "mac_("+args[0]+")")
	})
	onNode("energy", "", func(n *ns2.Node, _ []string) (string, error) {
		left, err := n.Energy()
		return fmt.Sprintf("%f", float64(left)), err
	})
	order("setdest", "x y speed", s.setDestination)
	order("setenergy", "joules", func(n *ns2.Node, args []string) error { return n.SetEnergy(world.Joules(s.real(args[0]))) })
	order("on", "", func(n *ns2.Node, _ []string) error { return n.Switch(true) })
	order("off", "", func(n *ns2.Node, _ []string) error { return n.Switch(false) })
	for name, pick := range map[string]func(*ns2.Battery) *world.Watts{
		"setPt":    func(b *ns2.Battery) *world.Watts { return &b.Send },
		"setPr":    func(b *ns2.Battery) *world.Watts { return &b.Receive },
		"setPidle": func(b *ns2.Battery) *world.Watts { return &b.Idle },
	} {
		order(name, "watts", func(n *ns2.Node, args []string) error { return n.SetPower(pick, world.Watts(s.real(args[0]))) })
	}
	order("color", "colour", func(n *ns2.Node, args []string) error { return s.label(n, "colour", strings.ToLower(args[0])) })
	order("label", "text", func(n *ns2.Node, args []string) error { return s.label(n, "text", args[0]) })
	order("attach", "agent ?port?", func(n *ns2.Node, args []string) error { return s.attach(n.Object, args[0]) })
	order("reset", "", func(*ns2.Node, []string) error {
		if s.model.Now > 0 && s.model.Now < s.config.firstReset {
			s.config.firstReset, s.config.resetOrigin = s.model.Now, s.Origin()
		}
		return nil
	})
	s.config.firstReset = world.Never

	randomMotion := map[*ns2.Node]bool{}
	order("random-motion", "flag", func(n *ns2.Node, args []string) error {
		flag, _ := ns2.Integer.Read(args[0])
		randomMotion[n] = flag != 0
		return nil
	})
	order("start", "", func(n *ns2.Node, _ []string) error {
		if !randomMotion[n] {
			return nil
		}
		return s.startRandomMotion(n)
	})
	// An 802.11 radio of ns-2 never sleeps, and the rest is for nam.
	s.ignore("Node", "setPsleep", "setTSleep", "setPtransition", "setTtransition", "topography",
		"shape", "label-color", "label-at", "add-mark", "delete-mark", "radius", "namattach", "nodetrace")
}

func (s *Session) setDestination(n *ns2.Node, args []string) error {
	to, area := world.Vec{X: s.real(args[0]), Y: s.real(args[1])}, s.config.area
	if to.X <= 0 || to.Y <= 0 || to.X >= area.Max.X || to.Y >= area.Max.Y {
		return fmt.Errorf("as in ns-2, a destination must be inside the topography of %g by %g m and off its border, and [%g, %g] is not", area.Max.X, area.Max.Y, to.X, to.Y)
	}
	return n.SetDestination(to, world.Speed(s.real(args[2])))
}

// startRandomMotion is ns-2's random-motion: a random place, and then a new destination and speed at fixed times.
func (s *Session) startRandomMotion(n *ns2.Node) error {
	const period, topSpeed = 30 * world.Second, 5
	random, size := s.random.Default(), s.config.area.Max
	err := errors.Join(n.Set(n.Variable("X_"), random.Float()*size.X), n.Set(n.Variable("Y_"), random.Float()*size.Y))
	var turn func() error
	turn = func() error {
		speed := world.Speed(random.Float() * topSpeed)
		y := random.Float() * size.Y // the order in which ns-2, as gcc builds it, draws them
		to := world.Vec{X: random.Float() * size.X, Y: y}
		_, err := s.schedule(&event{at: s.model.Now + period, action: turn})
		return errors.Join(err, s.in.Hold(orderBytes), n.SetDestination(to, speed))
	}
	return errors.Join(err, turn())
}

// label records a label or a colour for the app. A nil node stands for the whole run.
func (s *Session) label(n *ns2.Node, key, text string) error {
	const longest = 200
	entries := []ns2.Entry{{Key: "at", Value: ns2.Time(s.model.Now)}}
	if n != nil {
		entries = append(entries, ns2.Entry{Key: "node", Value: ns2.Number(float64(n.ID))})
	}
	text = fmt.Sprintf("%.*s", longest, strings.ToValidUTF8(strings.Trim(text, `" `), "?"))
	s.labels = append(s.labels, ns2.Table(append(entries, ns2.Entry{Key: key, Value: ns2.Text(text)})...))
	return nil
}

// warnOfEarlyReset warns about a reset of the nodes, unless it is the usual one at the end of a run.
func (s *Session) warnOfEarlyReset() {
	if at := s.config.firstReset; at+world.Second < s.model.Now {
		s.report.warn(s.config.resetOrigin, "the nodes go on after reset at %v, as in ns-2, but here they keep the packets in their queues", at)
	}
}
