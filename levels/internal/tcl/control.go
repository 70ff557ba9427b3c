package tcl

import (
	"errors"
	"fmt"
	"strings"
)

func (in *Interp) defineControl() {
	in.Define("if", "expr ?arg ...?", (*Interp).branch)
	in.Define("while", "test command", func(in *Interp, args []string) (string, error) { return "", in.loop(args[0], args[1], "") })
	in.Define("for", "start test next command", func(in *Interp, args []string) (string, error) {
		if _, err := in.eval(args[0]); err != nil {
			return "", err
		}
		return "", in.loop(args[1], args[3], args[2])
	})
	const iteration = "varList list ?varList list ...? command"
	in.Define("foreach", iteration, func(in *Interp, args []string) (string, error) { return "", in.iterate(args, func(string) {}) })
	in.Define("lmap", iteration, func(in *Interp, args []string) (string, error) {
		var results []string
		err := in.iterate(args, func(result string) { results = append(results, result) })
		return List(results...), err
	})
	in.Define("switch", "?-option ...? string ?pattern body ...? ?default body?", (*Interp).choose)
	in.Define("break", "", func(*Interp, []string) (string, error) { return "", breakLoop })
	in.Define("continue", "", func(*Interp, []string) (string, error) { return "", continueLoop })
	in.Define("error", "message ?errorInfo? ?errorCode?", func(_ *Interp, args []string) (string, error) { return "", errors.New(args[0]) })
	in.Define("catch", "script ?resultVarName? ?optionVarName?", (*Interp).catch)
	in.Define("eval", "arg ?arg ...?", func(in *Interp, args []string) (string, error) { return in.eval(joinArguments(args)) })
	in.Define("expr", "arg ?arg ...?", (*Interp).expr)
	in.Define("subst", "?-nobackslashes? ?-nocommands? ?-novariables? string", (*Interp).subst)
	in.Define("exit", "?returnCode?", func(_ *Interp, args []string) (string, error) {
		status, err := Int(optional(args, 0, "0"))
		if err != nil {
			return "", err
		}
		return "", Exit{status}
	})
}

func optional(args []string, i int, fallback string) string {
	if i < len(args) {
		return args[i]
	}
	return fallback
}

// joinArguments leaves a single argument as it is, so that its lines can be found.
func joinArguments(args []string) string {
	if len(args) == 1 {
		return args[0]
	}
	return Concat(args...)
}

func (in *Interp) branch(args []string) (string, error) {
	for {
		holds, err := in.test(in.compileExpression(args[0]))
		if err != nil {
			return "", err
		}
		last := args[0]
		args = args[1:]
		if len(args) > 0 && args[0] == "then" {
			args = args[1:]
		}
		switch {
		case len(args) == 0:
			return "", fmt.Errorf("wrong # args: no script following \"%s\" argument", last)
		case holds:
			return in.eval(args[0])
		case len(args) == 1:
			return "", nil
		case args[1] == "elseif" && len(args) > 2:
			args = args[2:]
		case args[1] == "else" && len(args) == 3, len(args) == 2 && args[1] != "else" && args[1] != "elseif":
			return in.eval(args[len(args)-1])
		default:
			return "", errors.New(`wrong # args: extra words after "else" clause in "if" command`)
		}
	}
}

func (in *Interp) loop(test, body, next string) error {
	condition, bodyScript, nextScript := in.compileExpression(test), in.compile(body), in.compile(next)
	for {
		in.taint.present = false // a loop has no result
		if holds, err := in.test(condition); err != nil || !holds {
			return err
		}
		_, err := in.runScript(bodyScript)
		if err == nil || errors.Is(err, continueLoop) {
			_, err = in.runScript(nextScript)
		}
		if err != nil {
			return unlessBreak(err)
		}
	}
}

func unlessBreak(err error) error {
	if errors.Is(err, breakLoop) {
		return nil
	}
	return err
}

func (in *Interp) iterate(args []string, collect func(string)) (err error) {
	if len(args)%2 == 0 {
		return errors.New(`wrong # args: should be "foreach varList list ?varList list ...? command"`)
	}
	lists, rounds := make([][]string, len(args)-1), 0 // names and values by turns
	for i := range lists {
		if lists[i], err = in.list(args[i]); err != nil {
			return err
		}
		if i%2 == 0 && len(lists[i]) == 0 {
			return errors.New("foreach varlist is empty")
		} else if i%2 == 1 {
			rounds = max(rounds, (len(lists[i])+len(lists[i-1])-1)/len(lists[i-1]))
		}
	}
	body := in.compile(args[len(args)-1])
	bodyTainted := false
	defer func() { in.taint.present = in.taint.present || bodyTainted }()
	for round := range rounds {
		bodyTainted, in.taint.present = bodyTainted || in.taint.present, false
		for i := 0; i < len(lists); i += 2 {
			for j, name := range lists[i] {
				if err := in.SetVariable(name, optional(lists[i+1], round*len(lists[i])+j, "")); err != nil {
					return err
				}
			}
		}
		if result, err := in.runScript(body); err == nil {
			collect(result)
		} else if !errors.Is(err, continueLoop) {
			return unlessBreak(err)
		}
	}
	return nil
}

func (in *Interp) choose(args []string) (string, error) {
	o, args, err := cutOptions(args, 2, "-exact -glob -regexp -nocase")
	if err != nil {
		return "", err
	}
	subject, cases := args[0], args[1:]
	if len(cases) == 1 {
		if cases, err = in.list(cases[0]); err != nil {
			return "", err
		}
	}
	if len(cases)%2 != 0 {
		return "", errors.New("extra switch pattern with no body")
	}
	for matched := false; len(cases) > 0; cases = cases[2:] {
		matched = matched || len(cases) == 2 && cases[0] == "default"
		if !matched {
			if matched, err = in.fits(o, "-exact", cases[0], subject); err != nil {
				return "", err
			}
		}
		if matched && cases[1] != "-" {
			return in.eval(cases[1])
		}
	}
	return "", nil
}

// fits matches in the way that the options of switch or lsearch ask for, or else in the usual one.
func (in *Interp) fits(o options, usual, pattern, text string) (bool, error) {
	if o.has("-regexp") {
		re, err := in.regexp(pattern, o, text)
		return err == nil && re.MatchString(text), err
	}
	if o.has("-nocase") {
		pattern, text = strings.ToLower(pattern), strings.ToLower(text)
	}
	if o.has("-glob") || usual == "-glob" && !o.has("-exact") {
		return in.matches(pattern, text), nil
	}
	return pattern == text, nil
}

func (in *Interp) catch(args []string) (string, error) {
	result, err := in.eval(args[0])
	in.taint.escape() // the true value might have raised an error
	code := "0"
	if r, ok := errors.AsType[*returning](err); ok {
		code, result = "2", r.value
	} else if errors.Is(err, breakLoop) {
		code = "3"
	} else if errors.Is(err, continueLoop) {
		code = "4"
	} else if e, ok := errors.AsType[*Error](err); ok && !e.Fatal {
		code, result = "1", e.Message
		if err := in.SetVariable("::errorInfo", strings.Join(append([]string{e.Message}, e.chain...), "\n")); err != nil {
			return "", err
		}
	} else if err != nil {
		return "", err
	}
	for i, value := range []string{result, "-code " + code + " -level 0"}[:len(args)-1] {
		if err := in.SetVariable(args[i+1], value); err != nil {
			return "", err
		}
	}
	return code, nil
}

func (in *Interp) subst(args []string) (string, error) {
	o, args, err := cutOptions(args, 1, "-nobackslashes -nocommands -novariables")
	if err != nil {
		return "", err
	}
	p := newParser(args[0], in.Where(), false)
	plain := func() bool {
		return p.sees(`\`) && o.has("-nobackslashes") || p.sees("[") && o.has("-nocommands") || p.sees("$") && o.has("-novariables")
	}
	var all []part
	for !p.done() && len(all) < maxListItems {
		text, parts, err := p.parts(plain)
		if err != nil {
			return "", err
		}
		end := min(p.at+1, len(p.text))
		all = append(append(all, parts...), part{text: text + p.text[p.at:end]})
		p.at = end
	}
	if !p.done() {
		return "", errLongList
	}
	return in.substitute(all)
}
