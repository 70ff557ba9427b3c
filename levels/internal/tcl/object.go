package tcl

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Object is an object of OTcl. A class is one too.
type Object struct {
	Name string

	class     *Object
	variables frame
	own       map[string]*method // its procs

	// The rest is for classes.
	isClass    bool
	builtin    bool // defined in Go, whose code relies on finding it by its name
	supers     []*Object
	precedence []*Object          // itself, and then what it inherits from
	methods    map[string]*method // its instprocs
	instances  []*Object
	// Construct, if set, makes the Go side of each new instance, also of a subclass, before its init runs.
	Construct func(o *Object) error
}

// Method is the body of a method that is written in Go.
type Method func(self *Object, args []string) (string, error)

type method struct {
	signature
	run       Method
	procedure *procedure
}

// invocation tells next where the running method was found.
type invocation struct {
	self *Object
	name string
	rank int // in the precedence of self's class; -1 for self's own
}

// objectBytes is about what an object takes, with its Go side.
const objectBytes = 4096

// Object returns the object of a name, or nil.
func (in *Interp) Object(name string) *Object { return in.objects[name] }

// Class returns what the object is an instance of.
func (o *Object) Class() *Object { return o.class }

// Lineage returns a class and all that it inherits from, the nearest first. Do not change the slice.
func (o *Object) Lineage() []*Object { return o.precedence }

// Bind hands an object's variables to Go. For a name that is not bound, bind returns nil.
func (o *Object) Bind(bind func(name string) Binding) { o.variables.bind = bind }

// Variable returns the value that the script has given to a variable that is not bound.
func (o *Object) Variable(name string) (string, bool) {
	if v := o.variables.variables[name]; v != nil && v.defined {
		return v.value, true
	}
	return "", false
}

// Set reads a variable of an object, or with a value after its name sets it.
func (in *Interp) Set(o *Object, args ...string) (string, error) { return in.set(&o.variables, args) }

// Define adds a method for the instances of a class.
func (o *Object) Define(name, usage string, run Method) {
	o.methods[name] = &method{signature: signatureOf(usage), run: run}
}

// DefineOwn adds a method for the object itself.
func (o *Object) DefineOwn(name, usage string, run Method) {
	if o.own == nil {
		o.own = map[string]*method{}
	}
	o.own[name] = &method{signature: signatureOf(usage), run: run}
}

// Understands reports whether an object has a method.
func (o *Object) Understands(name string) bool {
	m, _ := o.findMethod(name, -1)
	return m != nil
}

// DefineClass adds a class. With a nil superclass it inherits from Object.
func (in *Interp) DefineClass(name string, superclass *Object) *Object {
	class := in.allocate(name, in.metaclass)
	class.builtin = true
	if superclass != nil {
		class.inherit([]*Object{superclass})
	}
	return class
}

func (in *Interp) allocate(name string, class *Object) *Object {
	o := &Object{Name: name, class: class}
	if class == nil || slices.Contains(class.precedence, in.metaclass) {
		o.isClass, o.methods, o.precedence = true, map[string]*method{}, []*Object{o}
		if in.rootClass != nil {
			o.inherit([]*Object{in.rootClass})
		}
	}
	if class != nil {
		class.instances = append(class.instances, o)
	}
	in.objects[name], in.commands[name] = o, &routine{object: o}
	return o
}

// inherit puts each class before all that it inherits from.
func (o *Object) inherit(supers []*Object) {
	o.supers, o.precedence = supers, []*Object{o}
	for _, super := range supers {
		o.precedence = slices.DeleteFunc(o.precedence, func(c *Object) bool { return slices.Contains(super.precedence, c) })
		o.precedence = append(o.precedence, super.precedence...)
	}
}

// NewObject makes an instance with a fresh name, as ns-2's command new does.
func (in *Interp) NewObject(class *Object, args ...string) (*Object, error) {
	in.created++
	return in.create(class, "_o"+strconv.Itoa(in.created), args)
}

func (in *Interp) create(class *Object, name string, args []string) (*Object, error) {
	if err := in.Hold(objectBytes + len(name)); err != nil {
		return nil, err
	}
	if old := in.objects[name]; old != nil && old.isClass && old.class == class {
		_, err := in.dispatch(old, append([]string{"init"}, args...)) // a class that is declared again stays what it was
		return old, err
	} else if old != nil && old.builtin {
		return nil, Fatalf("replacing the built-in class %s is not supported", name)
	}
	o := in.allocate(name, class)
	if i := slices.IndexFunc(class.precedence, func(c *Object) bool { return c.Construct != nil }); i >= 0 {
		if err := class.precedence[i].Construct(o); err != nil {
			return nil, err
		}
	}
	_, err := in.dispatch(o, append([]string{"init"}, args...))
	return o, err
}

func (o *Object) findMethod(name string, fromRank int) (*method, int) {
	if m := o.own[name]; m != nil && fromRank < 0 {
		return m, -1
	}
	for rank := max(fromRank, 0); rank < len(o.class.precedence); rank++ {
		if m := o.class.precedence[rank].methods[name]; m != nil {
			return m, rank
		}
	}
	return nil, 0
}

// dispatch sends a message, which is a method's name and its arguments.
func (in *Interp) dispatch(o *Object, message []string) (string, error) {
	if len(message) == 0 {
		return "", fmt.Errorf("wrong # args: should be \"%s message ?args...?\"", o.Name)
	}
	in.depth++
	if in.depth > maxDepth {
		in.depth--
		return "", errTooDeep
	}
	defer func() { in.depth-- }()
	if m, rank := o.findMethod(message[0], -1); m != nil {
		return in.invoke(m, invocation{o, message[0], rank}, message[1:])
	}
	if m, rank := o.findMethod("unknown", -1); m != nil {
		return in.invoke(m, invocation{o, "unknown", rank}, message)
	}
	return "", fmt.Errorf("%s: unable to dispatch method %s", o.Name, message[0])
}

func (in *Interp) invoke(m *method, call invocation, args []string) (string, error) {
	if m.procedure == nil {
		if !m.takes(len(args)) {
			return "", m.usageError(call.self.class.Name + " " + call.name)
		}
		return m.run(call.self, args)
	}
	f, class := &frame{call: append([]string{call.name}, args...), method: call}, ""
	if call.rank >= 0 {
		class = call.self.class.precedence[call.rank].Name
	}
	for name, value := range map[string]string{"self": call.self.Name, "proc": call.name, "class": class} {
		*f.declare(name) = variable{value: value, defined: true, owner: f}
	}
	return in.callProcedure(m.procedure, f, args)
}

// configure sends the messages in a list such as -colour red -size 3, as Object's init does.
func (in *Interp) configure(o *Object, args []string) error {
	for len(args) > 0 {
		if !strings.HasPrefix(args[0], "-") || len(args) < 2 {
			return fmt.Errorf("%s: \"%.50s\" is not an option with a value", o.class.Name, args[0])
		}
		if _, err := in.dispatch(o, []string{args[0][1:], args[1]}); err != nil {
			return err
		}
		args = args[2:]
	}
	return nil
}
