package tcl

import (
	"errors"
	"fmt"
	"slices"
)

// defineObjects adds OTcl's two classes, Object and Class.
func (in *Interp) defineObjects() {
	in.rootClass = in.allocate("Object", nil)
	in.metaclass = in.allocate("Class", nil)
	in.rootClass.class, in.metaclass.class = in.metaclass, in.metaclass

	root := in.rootClass
	root.Define("init", "?arg ...?", func(self *Object, args []string) (string, error) { return "", in.configure(self, args) })
	root.Define("set", "varName ?newValue?", func(self *Object, args []string) (string, error) { return in.Set(self, args...) })
	root.Define("unset", "?name ...?", func(self *Object, args []string) (string, error) { return "", in.unset(&self.variables, args) })
	root.Define("instvar", "?name ...?", in.instvar)
	root.Define("next", "?arg ...?", in.next)
	root.Define("info", "option ?arg?", in.describeObject)
	root.Define("array", "subcommand arrayName ?arg?", func(self *Object, args []string) (string, error) {
		inner := in.frame
		in.frame = &self.variables
		defer func() { in.frame = inner }()
		return in.Call(append([]string{"array"}, args...)...)
	})
	root.Define("proc", "name args body", func(self *Object, args []string) (string, error) {
		if self.own == nil {
			self.own = map[string]*method{}
		}
		return "", in.defineMethod(self, self.own, args)
	})
	root.Define("destroy", "", func(self *Object, _ []string) (string, error) {
		if self.builtin {
			return "", Fatalf("deleting the built-in class %s is not supported", self.Name)
		}
		delete(in.objects, self.Name)
		delete(in.commands, self.Name)
		self.class.instances = slices.DeleteFunc(self.class.instances, func(o *Object) bool { return o == self })
		return "", in.spend(len(self.class.instances) / bytesPerStep)
	})

	create := func(self *Object, args []string) (string, error) {
		_, err := in.create(self, args[0], args[1:])
		return args[0], err
	}
	in.metaclass.Define("create", "name ?arg ...?", create)
	in.metaclass.Define("unknown", "name ?arg ...?", create)
	in.metaclass.Define("superclass", "classes", in.setSuperclasses)
	for _, name := range []string{"instproc", "public", "private"} {
		in.metaclass.Define(name, "name args body", func(self *Object, args []string) (string, error) {
			return "", in.defineMethod(self, self.methods, args)
		})
	}
}

func (in *Interp) defineMethod(owner *Object, methods map[string]*method, args []string) error {
	p, err := in.newProcedure(args[0], args[1], args[2])
	if err != nil {
		return err
	}
	if in.OnMethod != nil {
		in.OnMethod(owner, args[0])
	}
	methods[args[0]] = &method{procedure: p}
	return nil
}

func (in *Interp) instvar(self *Object, names []string) (string, error) {
	for _, spec := range names {
		pair, err := in.list(spec)
		if err == nil && len(pair) > 0 {
			err = in.alias(&self.variables, pair[0], pair[len(pair)-1])
		}
		if err != nil {
			return "", err
		}
	}
	return "", nil
}

// next calls the method that the running one hides.
func (in *Interp) next(self *Object, args []string) (string, error) {
	call := in.frame.method
	if call.self != self {
		return "", errors.New("next was called outside a method")
	}
	m, rank := self.findMethod(call.name, call.rank+1)
	if m == nil {
		return "", nil
	}
	return in.invoke(m, invocation{self, call.name, rank}, args)
}

func (in *Interp) setSuperclasses(self *Object, args []string) (string, error) {
	names, err := in.list(args[0])
	if err != nil || len(names) == 0 {
		return "", err
	}
	var supers []*Object
	for _, name := range names {
		super := in.objects[name]
		if super == nil || !super.isClass || slices.Contains(super.precedence, self) {
			return "", fmt.Errorf("%.50s is not a class that %s can inherit from", name, self.Name)
		}
		supers = append(supers, super)
		if len(super.precedence)*len(supers) > maxNesting {
			return "", Fatalf("a class inherits from more than the limit of %d", maxNesting)
		}
	}
	if len(self.instances) > 0 && !slices.Equal(supers, self.supers) || self == in.rootClass || self == in.metaclass {
		return "", Fatalf("changing the superclass of a class that has instances is not supported")
	}
	self.inherit(supers)
	return "", nil
}

func (in *Interp) describeObject(self *Object, args []string) (string, error) {
	names := func(objects []*Object) string {
		var all []string
		for _, o := range objects {
			all = append(all, o.Name)
		}
		return List(all...)
	}
	among := func(objects []*Object) string {
		return formatBool(slices.Contains(objects, in.objects[args[1]]))
	}
	every := func(*method) bool { return true }
	switch option, asks := args[0], len(args) == 2; {
	case option == "class" && asks:
		return among(self.class.precedence), nil
	case option == "class":
		return self.class.Name, nil
	case option == "vars":
		if asks {
			self.variables.find(args[1]) // a bound variable is listed only once it has been used
		}
		return in.variableNames(&self.variables, args[1:]), nil
	case option == "procs" || option == "commands":
		return matchingNames(in, self.own, args[1:], every), nil
	case self.isClass && (option == "instprocs" || option == "instcommands"):
		return matchingNames(in, self.methods, args[1:], every), nil
	case self.isClass && option == "instances":
		return names(self.instances), nil
	case self.isClass && option == "superclass" && asks:
		return among(self.precedence[1:]), nil
	case self.isClass && option == "superclass":
		return names(self.supers), nil
	case self.isClass && option == "heritage":
		return names(self.precedence[1:]), nil
	}
	return "", Fatalf("info %.30s of an object is not supported", args[0])
}
