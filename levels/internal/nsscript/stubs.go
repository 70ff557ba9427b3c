package nsscript

import (
	"errors"
	"fmt"
	"regexp"

	"manetsim/levels/internal/tcl"
)

// stubs take the place of the classes and objects that we do not support. They accept any method, so that the script can go on.
// To set a default on such a class does nothing, as in ns-2. To make an instance is refused.
type stubs struct {
	classes, objects map[*tcl.Object]bool
	used             bool // one was attached or connected, so later faults of flows may follow from that
}

var errStub = errors.New("this object is a stub for something that is not supported")

// className matches what is likely to be a class of ns-2, or of a patch for it.
var className = regexp.MustCompile(`^([A-Z]\w*(/[\w.-]+)+|AddrParams|Trace|CMUTrace|DelayLink|QueueMonitor|EnergyModel|PacketHeaderManager)$`)

func (s *Session) defineStubs() {
	s.stubs = stubs{classes: map[*tcl.Object]bool{}, objects: map[*tcl.Object]bool{}}
	for _, inherited := range []string{"Timer", "Agent/Ping", "Agent/Message", "Agent/MessagePassing", "Application/TcpApp"} {
		s.stubClass(inherited)
	}
	s.in.Define("unknown", "command ?arg ...?", func(in *tcl.Interp, args []string) (string, error) {
		if !className.MatchString(args[0]) || s.in.Object(args[0]) != nil {
			return "", fmt.Errorf("invalid command name \"%s\"", args[0])
		}
		s.stubClass(args[0])
		return in.Call(args...)
	})
	for _, old := range []string{"dsdv-create-mobile-node", "dsr-create-mobile-node", "create-base-station-node", "cmu-trace"} {
		s.in.Define(old, "?arg ...?", func(*tcl.Interp, []string) (string, error) {
			return "", tcl.Fatalf("%s is from an old version of ns-2 and is not supported; use node-config and $ns node", old)
		})
	}
}

func (s *Session) stubClass(name string) *tcl.Object {
	class := s.defineBase(name)
	class.Construct, s.stubs.classes[class] = s.makeStub, true
	return class
}

func (s *Session) makeStub(o *tcl.Object) error {
	cause := fmt.Sprintf("%.80s is not supported", o.Class().Name)
	switch o.Class().Name {
	case "Node":
		cause = "a wired node is not supported; wireless nodes come after node-config -adhocRouting"
	case "Node/MobileNode":
		cause = "a node that is put together by hand is not supported; use node-config and $ns node"
	}
	s.report.refuse(s.Origin(), cause)
	s.stubs.objects[o] = true
	o.DefineOwn("set", "name ?value?", func(*tcl.Object, []string) (string, error) { return "0", nil })
	return nil
}
