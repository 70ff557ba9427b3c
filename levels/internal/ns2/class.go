package ns2

import (
	"path"
	"slices"
	"strings"

	"manetsim/levels/document"
)

// setting is a value with the line that gave it, if any did.
type setting struct {
	value  float64
	origin document.Origin
}

// Class is one of ns-2's classes, with the defaults that the script has given it.
type Class struct {
	Name  string
	Role  Role
	Super *Class

	model     *Model
	variables []Variable // its own before those that it inherits
	defaults  map[string]setting
	instances int
	unused    []lateDefault
}

// lateDefault is a default that was given after the last instance so far.
type lateDefault struct {
	name   string
	origin document.Origin
}

func (m *Model) addClass(spec *classSpec) {
	c := &Class{Name: spec.name, Role: spec.role, Super: m.classes[path.Dir(spec.name)], model: m, defaults: map[string]setting{}}
	c.variables = spec.variables
	for _, v := range spec.variables {
		c.defaults[v.Name] = setting{value: v.initial}
	}
	if c.Super != nil {
		c.variables = slices.Concat(spec.variables, c.Super.variables)
	}
	m.classes[c.Name] = c
}

// Class returns the class of a name, or nil if we do not simulate it.
func (m *Model) Class(name string) *Class { return m.classes[name] }

// Classes lists the classes, each after its superclass.
func (m *Model) Classes() (list []*Class) {
	for _, spec := range catalogue {
		list = append(list, m.classes[spec.name])
	}
	return list
}

// Is reports whether the class is the named one, or inherits from it.
func (c *Class) Is(name string) bool { return c.Name == name || strings.HasPrefix(c.Name, name+"/") }

// Variables lists the variables of its instances. Do not change the slice.
func (c *Class) Variables() []Variable { return c.variables }

// Variable returns the variable of a name, or nil.
func (c *Class) Variable(name string) *Variable {
	if i := slices.IndexFunc(c.variables, func(v Variable) bool { return v.Name == name }); i >= 0 {
		return &c.variables[i]
	}
	return nil
}

// Default returns the value that a new instance's variable will have.
func (c *Class) Default(name string) float64 { return c.inherited(name).value }

func (c *Class) inherited(name string) setting {
	for ; c != nil; c = c.Super {
		if s, ok := c.defaults[name]; ok {
			return s
		}
	}
	return setting{}
}

// SetDefault changes a variable for the instances that are made from now on.
func (c *Class) SetDefault(name string, value float64) {
	origin := c.model.reporter.Origin()
	if c.Default(name) != value {
		c.warnOfNoEffect(name)
		if c.instances > 0 && c.Variable(name).effect == simulated && len(c.unused) < len(c.variables) {
			c.unused = append(c.unused, lateDefault{name, origin})
		}
	}
	c.defaults[name] = setting{value, origin}
}

// warnOfNoEffect warns about the settings that authors often mistake for the data rate.
func (c *Class) warnOfNoEffect(name string) {
	if (name == "bandwidth_" || name == "Rb_") && !c.Is("LL") {
		c.model.warn("as in ns-2, %s of %s does not change the data rate; set dataRate_ of Mac/802_11 for that", name, c.Name)
	}
}

// WarnOfLateDefaults names the defaults that came too late for every instance.
func (m *Model) WarnOfLateDefaults() {
	for _, c := range m.Classes() {
		for _, late := range c.unused {
			m.reporter.Warn(late.origin, "as in ns-2, %s set %s has no effect, because it comes after the last such object was made", c.Name, late.name)
		}
	}
}

// NormalizeName returns a name in the form in which its usual misspellings are the same.
func NormalizeName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// WarnOfUnboundVariable is called for a variable that ns-2 does not bind to its C++ code. It warns if the author probably expects an effect.
func (c *Class) WarnOfUnboundVariable(name string) {
	for _, v := range c.variables {
		if v.effect == simulated && NormalizeName(v.Name) == NormalizeName(name) {
			c.model.warn("as in ns-2, %.40s of %s has no effect; the variable is spelt %s", name, c.Name, v.Name)
			return
		}
	}
	if slices.Contains([]string{"packetsize", "interval", "rate", "window", "maxpkts", "datarate"}, NormalizeName(name)) {
		c.model.warn("as in ns-2, %.40s of %s has no effect", name, c.Name)
	}
}
