package nsscript

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
)

func formatInt(i int) string { return strconv.Itoa(i) }

// formatReal writes a number as ns-2's C++ code does: with 17 digits, and a whole one without a point.
func formatReal(x float64) string { return strconv.FormatFloat(x, 'g', 17, 64) }

func formatBool(b bool) string {
	if b {
		return "1"
	}
	return "0"
}

// recordUnsupported notes something that we do not support and lets the script go on, so that the user
// gets a list of all such things at once. It returns any other error unchanged.
func (s *Session) recordUnsupported(err error) error {
	if unsupported, ok := errors.AsType[ns2.Unsupported](err); ok {
		s.report.refuse(s.Origin(), unsupported.Error())
		return nil
	}
	if errors.Is(err, errStub) {
		return nil
	}
	return err
}

// define adds a method.
func (s *Session) define(class *tcl.Object, name, usage string, run tcl.Method) {
	class.Define(name, usage, func(self *tcl.Object, args []string) (string, error) {
		result, err := run(self, args)
		return result, s.recordUnsupported(err)
	})
}

// defineAction adds a method with no result to one of the model's classes.
func (s *Session) defineAction(class, name, usage string, run func(o *ns2.Object, args []string) error) {
	s.define(s.in.Object(class), name, usage, func(self *tcl.Object, args []string) (string, error) {
		if s.objects[self] == nil {
			return "", errStub
		}
		return "", run(s.objects[self], args)
	})
}

// ignore adds methods that change nothing in a simulation.
func (s *Session) ignore(class string, names ...string) {
	for _, name := range names {
		s.in.Object(class).Define(name, "?arg ...?", func(*tcl.Object, []string) (string, error) { return "", nil })
	}
}

// object finds the model's object that an argument names.
func (s *Session) object(name string) (*ns2.Object, error) {
	handle := s.in.Object(name)
	switch {
	case s.objects[handle] != nil:
		return s.objects[handle], nil
	case s.stubs.objects[handle]:
		s.stubs.used = true
		return nil, errStub
	}
	return nil, fmt.Errorf("%.40q is not a node, an agent or an application", name)
}

// defineBase adds a class of ns-2's, whose methods that we lack are refused.
func (s *Session) defineBase(name string) *tcl.Object {
	class := s.in.DefineClass(name, nil)
	s.define(class, "unknown", "method ?arg ...?", func(self *tcl.Object, args []string) (string, error) {
		if s.stubs.objects[self] {
			return self.Name, nil
		}
		return "", ns2.Unsupportedf("the method %.60s of %s is not supported", args[0], self.Class().Name)
	})
	class.Define("set", "name ?value? ?ignored ...?", func(self *tcl.Object, args []string) (string, error) {
		if o := s.objects[self]; len(args) > 2 && args[0] == "interval_" && o != nil && o.Class.Is("Application/Traffic") {
			s.note("as in ns-2, this interval_ has no effect, because more words follow it; put a semicolon before a comment")
			return args[1], nil
		}
		return s.in.Set(self, args[:min(len(args), 2)]...)
	})
	class.Define("init", "?arg ...?", func(*tcl.Object, []string) (string, error) { return "", nil })
	return class
}

func (s *Session) defineClasses() {
	for _, class := range s.model.Classes() {
		var handle *tcl.Object
		if class.Super == nil {
			handle = s.defineBase(class.Name)
		} else {
			handle = s.in.DefineClass(class.Name, s.in.Object(class.Super.Name))
		}
		handle.Construct = func(o *tcl.Object) error { return s.construct(class, o) }
		handle.Bind(func(name string) tcl.Binding {
			if v := class.Variable(name); v != nil {
				return &classVariable{s: s, class: class, variable: v}
			}
			class.WarnOfUnboundVariable(name)
			return nil
		})
	}
	s.in.Define("new", "className ?arg ...?", func(_ *tcl.Interp, args []string) (string, error) {
		o, err := s.newObject(args[0], args[1:]...)
		if err != nil {
			return "", err
		}
		return o.Name, nil
	})
	s.in.Define("delete", "object", func(in *tcl.Interp, args []string) (string, error) { return in.Call(args[0], "destroy") })
	s.in.OnMethod = s.checkOverride
}

func (s *Session) newObject(className string, args ...string) (*tcl.Object, error) {
	class := s.in.Object(className)
	if class == nil {
		class = s.stubClass(className)
	} else if class.Lineage() == nil {
		return nil, fmt.Errorf("%.60s is not a class", className)
	}
	return s.in.NewObject(class, args...)
}

func (s *Session) construct(class *ns2.Class, handle *tcl.Object) error {
	if class.Role == ns2.MobileNode && s.config.making {
		return nil
	}
	if class.Role == ns2.Abstract || class.Role == ns2.MobileNode {
		return s.makeStub(handle)
	}
	o := class.New()
	s.bind(handle, o)
	// These take random numbers in ns-2, which the script's own draws then do not get.
	if class.Role == ns2.TCPAgent {
		s.random.Default().Float()
	} else if class.Is("Propagation/Shadowing") {
		s.random.New()
	}
	// The defaults of the script's own subclasses, of which the nearest must be set last.
	for _, subclass := range slices.Backward(handle.Class().Lineage()) {
		for _, v := range class.Variables() {
			if text, given := subclass.Variable(v.Name); given {
				if err := (instanceVariable{s, o, &v}).Set(text); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *Session) bind(handle *tcl.Object, o *ns2.Object) {
	s.objects[handle] = o
	handle.Bind(func(name string) tcl.Binding {
		if v := o.Variable(name); v != nil {
			return instanceVariable{s, o, v}
		}
		if handle.Class().Name != oldFTPClass {
			o.Class.WarnOfUnboundVariable(name)
		}
		return nil
	})
}

// calledByNS2 are methods that ns-2 calls by itself, so a script's own version of one would change the run.
var calledByNS2 = []string{
	"recv", "process_data", "done", "log-loss", "resume", "add-interface", "add-target", "add-target-rtagent",
	"create-wireless-node", "create-node-instance", "create-aodv-agent", "create-aomdv-agent", "create-dsdv-agent",
}

func (s *Session) checkOverride(owner *tcl.Object, method string) {
	lineage := owner.Lineage()
	if lineage == nil {
		lineage = owner.Class().Lineage()
	}
	isStub := slices.ContainsFunc(lineage, func(c *tcl.Object) bool { return s.stubs.classes[c] })
	isOurs := slices.ContainsFunc(lineage, func(c *tcl.Object) bool { return s.model.Class(c.Name) != nil || c.Name == "Simulator" })
	if isOurs && !isStub && slices.Contains(calledByNS2, method) {
		s.report.refuse(s.Origin(), fmt.Sprintf("a script's own %s is not supported; ns-2 calls this method by itself, and manetsim does not", method))
	}
}

// read takes a text as ns-2 does, and warns where that is not what it seems to say.
func (s *Session) read(v *ns2.Variable, text string) float64 {
	value, plain := v.Kind.Read(text)
	if !plain {
		s.note("as in ns-2, %s %.40s counts as %.8g", v.Name, text, value)
	}
	return value
}

func formatValue(v *ns2.Variable, value float64) string {
	if v.Kind == ns2.Integer || v.Kind == ns2.Boolean {
		return strconv.FormatInt(int64(value), 10)
	}
	return formatReal(value)
}

type instanceVariable struct {
	s        *Session
	object   *ns2.Object
	variable *ns2.Variable
}

func (b instanceVariable) Get() (string, error) {
	value := b.object.Get(b.variable)
	if b.variable.Name == "cwnd_" {
		return fmt.Sprintf("%.6g", value), nil
	}
	return formatValue(b.variable, value), nil
}

func (b instanceVariable) Set(text string) error {
	if b.s.scheduler.started && !b.variable.Counts() {
		if err := b.s.in.Hold(orderBytes); err != nil {
			return err
		}
	}
	return b.s.recordUnsupported(b.object.Set(b.variable, b.s.read(b.variable, text)))
}

// orderBytes is about what a level needs for one waypoint, order or label.
const orderBytes = 512

type classVariable struct {
	s        *Session
	class    *ns2.Class
	variable *ns2.Variable
	text     string // as the script gave it
}

func (b *classVariable) Get() (string, error) {
	if b.text != "" {
		return b.text, nil
	}
	value := b.class.Default(b.variable.Name)
	if b.variable.Kind == ns2.Real {
		text := strconv.FormatFloat(value, 'g', -1, 64)
		if _, err := strconv.Atoi(text); err == nil {
			text += ".0" // so that a script divides by it as by ns-2's
		}
		return text, nil
	}
	return formatValue(b.variable, value), nil
}

func (b *classVariable) Set(text string) error {
	b.text = text
	b.class.SetDefault(b.variable.Name, b.s.read(b.variable, text))
	return nil
}
