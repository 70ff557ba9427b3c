package nsscript

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
	"manetsim/world"
)

// nodeConfig is what the next node will be made from.
type nodeConfig struct {
	options     map[string]option
	area        world.Rect
	propagation string // the instance, which ns-2 makes only once
	channel     string // of the nodes so far
	making      bool
	firstReset  world.Time
	resetOrigin document.Origin
}

type option struct {
	value  string
	origin document.Origin
}

// nodeOptions are the options of node-config. Each is also a method of the Simulator.
var nodeOptions = strings.Fields(`adhocRouting llType macType ifqType ifqLen antType propType propInstance phyType channel channelType topoInstance
	agentTrace routerTrace macTrace movementTrace phyTrace eotTrace toraDebug energyModel initialEnergy txPower rxPower idlePower
	sleepPower sleepTime transitionPower transitionTime addressType wiredRouting mobileIP MPLS IncomingErrProc OutgoingErrProc FECProc rtAgentFunction satNodeType`)

func (s *Session) defineNodeConfig() {
	simulator := s.in.Object("Simulator")
	s.config.options = map[string]option{}
	for _, name := range nodeOptions {
		s.define(simulator, name, "value", func(_ *tcl.Object, args []string) (string, error) {
			s.config.options[name] = option{args[0], s.Origin()}
			return "", nil
		})
	}
	s.define(simulator, "node-config", "?-option value ...?", s.configureNodes)
	s.define(simulator, "node", "?address?", func(*tcl.Object, []string) (string, error) {
		node, err := s.newNode()
		if node == nil {
			return "", err
		}
		return node.Name, err
	})
}

// configureNodes takes its words in pairs and ignores those that it does not know, as ns-2 does.
func (s *Session) configureNodes(simulator *tcl.Object, args []string) (string, error) {
	var ignored []string
	for pair := range slices.Chunk(args, 2) {
		name, isOption := strings.CutPrefix(pair[0], "-")
		switch known := isOption && slices.Contains(nodeOptions, name); {
		case known && len(pair) == 2 && pair[1] != "":
			if _, err := s.in.Call(simulator.Name, name, strings.TrimSpace(pair[1])); err != nil {
				return "", err
			}
		case !known && isOption:
			s.note("as in ns-2, the option -%.40s of node-config has no effect%s", name, document.Suggest(name, nodeOptions))
		case !known && strings.TrimSpace(pair[0]) != "":
			ignored = append(ignored, pair...)
		}
	}
	if ignored != nil {
		s.note("as in ns-2, node-config ignores these words, because they are not options with values: %.100s", strings.Join(ignored, " "))
	}
	c := &s.config
	if given := c.options["propInstance"].value; given != "" {
		c.propagation = given
	} else if c.propagation == "" && c.options["propType"].value != "" {
		model, err := s.newPart("propType", "Propagation/TwoRayGround", "Propagation/FreeSpace", "Propagation/Shadowing")
		if err != nil {
			return "", err
		}
		c.propagation = model.Name
	}
	return "", nil
}

// newPart makes the object that an option names. If we lack it, that is refused and the first choice is made instead.
func (s *Session) newPart(name string, choices ...string) (*tcl.Object, error) {
	o := s.config.options[name]
	if o.value == "" {
		return nil, fmt.Errorf("node-config has not been given -%s", name)
	}
	if class := s.in.Object(o.value); class != nil && slices.Contains(choices, builtinBase(class)) {
		return s.in.NewObject(class)
	}
	s.refuseOption(name, "the choices are "+strings.Join(choices, ", "))
	return s.newObject(choices[0])
}

// builtinBase returns the name of the built-in class whose constructor makes the instances of a class, or "".
func builtinBase(class *tcl.Object) string {
	for _, c := range class.Lineage() {
		if c.Construct != nil {
			return c.Name
		}
	}
	return ""
}

func (s *Session) refuseOption(name, why string) {
	o := s.config.options[name]
	s.report.refuse(o.origin, fmt.Sprintf("-%s %.60s is not supported; %s", name, o.value, why))
}

func (s *Session) refuseOtherOptions() {
	c := &s.config
	for _, name := range []string{"wiredRouting", "mobileIP", "MPLS"} {
		if c.options[name].value == "ON" {
			s.refuseOption(name, "all nodes are wireless and ad hoc")
		}
	}
	for _, name := range []string{"FECProc", "rtAgentFunction", "satNodeType"} {
		if c.options[name].value != "" {
			s.refuseOption(name, "a node has only the usual parts")
		}
	}
	if strings.HasPrefix(c.options["addressType"].value, "hier") {
		s.refuseOption("addressType", "addresses are flat")
	}
	if kind := c.options["channelType"].value; kind != "" && kind != "Channel/WirelessChannel" {
		s.refuseOption("channelType", "use Channel/WirelessChannel")
	}
	channel := cmp.Or(c.options["channel"].value, "of channelType")
	c.channel = cmp.Or(c.channel, channel)
	if channel != c.channel {
		s.report.refuse(c.options["channel"].origin, "nodes on more than one channel are not supported")
	}
}

func (s *Session) newRouter() (*tcl.Object, error) {
	var names []string
	for _, p := range ns2.Protocols {
		names = append(names, p.Name)
		if p.Name == s.config.options["adhocRouting"].value {
			return s.newObject(p.Class)
		}
	}
	s.refuseOption("adhocRouting", "the choices are "+strings.Join(names, ", "))
	return s.newObject(ns2.Protocols[0].Class)
}

func (s *Session) newBattery() (*ns2.Battery, error) {
	options := s.config.options
	switch model := options["energyModel"].value; {
	case model == "":
		return nil, nil
	case model != "EnergyModel":
		s.refuseOption("energyModel", "use EnergyModel")
	case options["initialEnergy"].value == "":
		return nil, errors.New("node-config has been given -energyModel but not -initialEnergy")
	}
	b := ns2.DefaultBattery()
	b.Initial = world.Joules(s.real(options["initialEnergy"].value))
	for _, power := range []struct {
		name  string
		watts *world.Watts
	}{{"txPower", &b.Send}, {"rxPower", &b.Receive}, {"idlePower", &b.Idle}} {
		if text := options[power.name].value; text != "" {
			*power.watts = world.Watts(s.real(text))
		}
	}
	return &b, nil
}

// partKinds has the option for each part, the node's variable that holds it, and the classes that we have.
var partKinds = []struct {
	option, variable string
	choices          []string
}{
	{"phyType", "netif_(0)", []string{"Phy/WirelessPhy"}},
	{"macType", "mac_(0)", []string{"Mac/802_11"}},
	{"ifqType", "ifq_(0)", []string{"Queue/DropTail/PriQueue", "Queue/DropTail", "CMUPriQueue"}},
	{"llType", "ll_(0)", []string{"LL"}},
	{"antType", "ant_(0)", []string{"Antenna/OmniAntenna"}},
}

func (s *Session) newNode() (*tcl.Object, error) {
	c := &s.config
	if c.options["adhocRouting"].value == "" {
		return s.newObject("Node")
	}
	s.refuseOtherOptions()
	router, err := s.newRouter()
	if err != nil {
		return nil, err
	}
	id := formatInt(len(s.nodes))
	variables := [][2]string{{"id_", id}, {"address_", id}, {"nifs_", "1"}, {"ragent_", router.Name}}
	var made []*ns2.Object
	for _, kind := range partKinds {
		part, err := s.newPart(kind.option, kind.choices...)
		if err != nil {
			return nil, err
		}
		made, variables = append(made, s.objects[part]), append(variables, [2]string{kind.variable, part.Name})
	}
	parts := ns2.Parts{Phy: made[0], MAC: made[1], Queue: made[2], LinkLayer: made[3], Antenna: made[4], Router: s.objects[router]}
	if parts.Propagation, err = s.propagation(); err != nil {
		return nil, err
	}
	if parts.Battery, err = s.newBattery(); err != nil {
		return nil, err
	}
	if parts.ErrorModels, err = s.newErrorModels(); err != nil {
		return nil, err
	}
	if limit := parts.Queue.Variable("limit_"); limit != nil && c.options["ifqLen"].value != "" {
		if err := parts.Queue.Set(limit, s.read(limit, c.options["ifqLen"].value)); err != nil {
			return nil, err
		}
	}
	return s.addNode(parts, variables)
}

func (s *Session) propagation() (*ns2.Object, error) {
	handle := s.in.Object(s.config.propagation)
	if s.stubs.objects[handle] {
		return s.model.Class("Propagation/TwoRayGround").New(), nil
	}
	if model := s.objects[handle]; model != nil && model.Class.Is("Propagation") {
		return model, nil
	}
	return nil, errors.New("node-config has not been given -propType or -propInstance")
}

func (s *Session) addNode(parts ns2.Parts, variables [][2]string) (*tcl.Object, error) {
	node, err := s.model.AddNode(parts)
	if err = s.recordUnsupported(err); err != nil {
		return nil, err
	}
	s.config.making = true
	handle, err := s.newObject("Node/MobileNode")
	s.config.making = false
	if err != nil {
		return nil, err
	}
	s.bind(handle, node.Object)
	s.nodes = append(s.nodes, handle)
	s.traceNode()
	for _, v := range variables {
		if _, err := s.in.Set(handle, v[0], v[1]); err != nil {
			return nil, err
		}
	}
	_, err = s.in.Call("Node", "set", "nn_", formatInt(len(s.nodes)))
	return handle, err
}
