package ns2

import (
	"cmp"
	"slices"

	"manetsim/levels/document"
)

// Object is an instance of a Class.
type Object struct {
	Class  *Class
	Origin document.Origin // where it was made

	model    *Model
	serial   int
	settings []setting // as Class.variables; for a counter, what the script has added to it

	node    *Node   // that it is, is part of or is attached to
	users   []*Node // of a propagation model or an error model, which nodes can share
	traffic attachments
}

// New makes an instance with the class's present defaults.
func (c *Class) New() *Object {
	m := c.model
	m.made++
	o := &Object{Class: c, Origin: m.reporter.Origin(), model: m, serial: m.made, settings: make([]setting, len(c.variables))}
	for i, v := range c.variables {
		switch {
		case c.Role == OldCBRAgent && c.Super.Variable(v.Name) == nil: // its init overwrites the class's defaults
			o.settings[i].value = v.initial
		case v.effect != counted:
			o.settings[i] = c.inherited(v.Name)
		}
	}
	for super := c; super != nil; super = super.Super {
		super.instances, super.unused = super.instances+1, nil
	}
	switch c.Role {
	case OldCBRAgent:
		o.traffic.agent = o
	case TCPAgent:
		// ns-2 resets a mobile node's agents only when they are made, so later windows leave this alone.
		o.traffic.ssthresh = int(o.value("window_"))
	}
	return o
}

func (o *Object) setting(name string) *setting {
	return &o.settings[slices.IndexFunc(o.Class.variables, func(v Variable) bool { return v.Name == name })]
}

func (o *Object) value(name string) float64 { return o.setting(name).value }

// Variable returns the variable that a name stands for on this instance, or nil if it is only the script's own.
func (o *Object) Variable(name string) *Variable {
	switch {
	case name == "class_" && o.Class.Is("Agent"):
		name = "fid_"
	case name == "packet_size_" && o.Class.Is("Application/Traffic"):
		name = "packetSize_"
	case name == "interval_" && o.Class.Name == cbrClass:
		return &Variable{Name: name, Kind: Duration}
	case name == "seqno_" && o.Class.Name == cbrClass:
		return &Variable{Name: name, Kind: Integer, effect: counted}
	}
	return o.Class.Variable(name)
}

// Get returns the value of one of its variables.
func (o *Object) Get(v *Variable) float64 {
	switch {
	case o.Class.Role == MobileNode:
		return o.node.get(v.Name)
	case v.Name == "interval_" && o.Class.Name == cbrClass:
		return o.gapS()
	case v.Name == "seqno_" && o.Class.Name == cbrClass:
		return o.count(v.Name)
	case v.effect == counted:
		return o.count(v.Name) + o.value(v.Name)
	}
	return o.value(v.Name)
}

// Set gives one of its variables a value.
func (o *Object) Set(v *Variable, value float64) error {
	switch {
	case o.Class.Role == MobileNode:
		return o.node.set(v.Name, value)
	case v.effect == counted:
		return o.setCounter(v, value)
	case o.Class.Name == cbrClass:
		v, value = o.keepRate(v, value)
	}
	s := o.setting(v.Name)
	if s.value == value {
		return nil
	}
	o.Class.warnOfNoEffect(v.Name)
	change := func() { *s = setting{value, o.model.reporter.Origin()} }
	switch {
	case v.effect == fixed && o.model.Now > 0 && (o.Class.Role == NodePart || len(o.traffic.flows) > 0):
		return o.unsupportedChange(v.Name)
	case v.effect != simulated:
		change()
		return nil
	case o.Class.Role == NodePart:
		return o.changePart(v.Name, change)
	}
	change()
	return o.changeFlows(v.Name)
}

// keepRate turns a CBR's interval into the rate that ns-2 keeps in its place.
func (o *Object) keepRate(v *Variable, value float64) (*Variable, float64) {
	bytes := o.value("packetSize_")
	switch v.Name {
	case "interval_":
		o.traffic.intervalGiven = true
		return o.Class.Variable("rate_"), bytes * 8 / value
	case "rate_":
		o.traffic.intervalGiven = false
	case "packetSize_":
		if o.traffic.intervalGiven && value != bytes {
			o.model.warn("packetSize_ is set after interval_, so as in ns-2 the bit rate is kept and the interval becomes %.6g s", value*8/o.value("rate_"))
		}
	}
	return v, value
}

func (o *Object) unsupportedChange(name string) error {
	return Unsupportedf("changing %s of %s during the run is not supported", name, o.Class.Name)
}

// Refusal is an Unsupported with its own line.
type Refusal struct {
	Origin document.Origin
	Cause  string
}

// refusals lists the variables that were changed although we support only their default.
func (o *Object) refusals() (list []Refusal) {
	for i, v := range o.Class.variables {
		if s := o.settings[i]; v.effect == fixed && s.value != v.initial {
			cause := Unsupportedf("%s of %s is %g, and only its default of %g is supported", v.Name, o.Class.Name, s.value, v.initial)
			list = append(list, Refusal{cmp.Or(s.origin, o.Origin), cause.Error()})
		}
	}
	return list
}

// Refusals lists the settings that we lack, of the objects that take part in the run.
func (m *Model) Refusals() (list []Refusal) {
	add := func(objects ...*Object) {
		for _, o := range objects {
			for _, r := range o.refusals() {
				if !slices.Contains(list, r) {
					list = append(list, r)
				}
			}
		}
	}
	for _, n := range m.nodes {
		add(n.Antenna, n.MAC, n.Queue, n.Router)
		add(n.ErrorModels...)
	}
	for _, f := range m.flows {
		add(f.agent, f.sink)
	}
	return slices.Concat(list, m.heightRefusals(), m.errorModelRefusals())
}
