package tcl

import (
	"errors"
	"fmt"
	"strings"
)

type procedure struct {
	parameters []parameter
	variadic   bool // the last parameter is args
	text       string
	body       *script
}

type parameter struct {
	name, fallback string
	optional       bool
}

func (in *Interp) defineProcedures() {
	in.Define("proc", "name args body", func(in *Interp, args []string) (string, error) {
		p, err := in.newProcedure(args[0], args[1], args[2])
		if err == nil {
			in.commands[strings.TrimPrefix(args[0], "::")] = &routine{procedure: p}
		}
		return "", err
	})
	in.Define("return", "?-option value ...? ?result?", returnFrom)
	in.Define("uplevel", "?level? command ?arg ...?", func(in *Interp, args []string) (string, error) {
		level := "1"
		if len(args) > 1 && args[0] != "" && (args[0][0] == '#' || isDigit(args[0][0])) {
			level, args = args[0], args[1:]
		}
		f, err := in.frameAt(level)
		if err != nil {
			return "", err
		}
		inner := in.frame
		in.frame = f
		defer func() { in.frame = inner }()
		return in.eval(joinArguments(args))
	})
	in.Define("rename", "oldName newName", func(in *Interp, args []string) (string, error) {
		r := in.commands[args[0]]
		switch {
		case r == nil:
			return "", fmt.Errorf("can't rename \"%s\": command doesn't exist", args[0])
		case in.commands[args[1]] != nil:
			return "", fmt.Errorf("can't rename to \"%s\": command already exists", args[1])
		case args[1] != "":
			in.commands[args[1]] = r
		}
		delete(in.commands, args[0])
		return "", nil
	})
}

func (in *Interp) newProcedure(name, parameters, body string) (*procedure, error) {
	const bytesPerByte = 32 // of a parsed body
	specs, err := in.list(parameters)
	if err == nil {
		err = in.Hold(variableBytes + len(name) + bytesPerByte*(len(parameters)+len(body)))
	}
	if err != nil {
		return nil, err
	}
	p := &procedure{text: body, body: in.compile(body)}
	for _, spec := range specs {
		fields, err := in.list(spec)
		switch {
		case err != nil:
			return nil, err
		case len(fields) == 0:
			return nil, errors.New("argument with no name")
		case len(fields) > 2:
			return nil, fmt.Errorf("too many fields in argument specifier \"%s\"", spec)
		}
		p.parameters = append(p.parameters, parameter{fields[0], optional(fields, 1, ""), len(fields) == 2})
		p.variadic = fields[0] == "args"
	}
	return p, nil
}

func (in *Interp) callProcedure(p *procedure, f *frame, args []string) (result string, err error) {
	f.caller, f.level = in.frame, in.frame.level+1
	if err = in.passArguments(p, f, args); err == nil {
		in.frame = f
		if result, err = in.runScript(p.body); err != nil {
			result, err = in.leave(err)
		}
		in.frame = f.caller
	}
	in.budget.heldBytes -= f.heldBytes
	return result, err
}

func (in *Interp) passArguments(p *procedure, f *frame, args []string) error {
	if len(args) > len(p.parameters) && !p.variadic {
		return p.usageError(f.call[0])
	}
	for i, parameter := range p.parameters {
		value := optional(args, i, parameter.fallback)
		if p.variadic && i == len(p.parameters)-1 {
			value = List(args[min(i, len(args)):]...)
		} else if i >= len(args) && !parameter.optional {
			return p.usageError(f.call[0])
		}
		if err := in.writeIn(f, name{base: parameter.name}, value); err != nil {
			return err
		}
	}
	return in.spend(len(p.parameters))
}

func (p *procedure) usageError(name string) error {
	var usage []string
	for i, parameter := range p.parameters {
		switch {
		case p.variadic && i == len(p.parameters)-1:
			usage = append(usage, "?arg ...?")
		case parameter.optional:
			usage = append(usage, "?"+parameter.name+"?")
		default:
			usage = append(usage, parameter.name)
		}
	}
	return signature{usage: strings.Join(usage, " ")}.usageError(name)
}

func returnFrom(_ *Interp, args []string) (string, error) {
	r := &returning{}
	if len(args)%2 == 1 {
		r.value, args = args[len(args)-1], args[:len(args)-1]
	}
	for ; len(args) > 0; args = args[2:] {
		switch option, value := args[0], args[1]; {
		case option == "-level" || option == "-options":
			return "", Fatalf("return %s is not supported", option)
		case option != "-code" || value == "ok" || value == "0":
		case value == "error" || value == "1":
			r.outcome = errors.New(r.value)
		case value == "return" || value == "2":
			r.outcome = &returning{value: r.value}
		case value == "break" || value == "3":
			r.outcome = breakLoop
		case value == "continue" || value == "4":
			r.outcome = continueLoop
		default:
			return "", Fatalf("return -code %s is not supported", value)
		}
	}
	return "", r
}
