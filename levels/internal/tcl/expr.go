package tcl

import (
	"errors"
	"fmt"
	"strings"
)

// expression is a parsed expression, ready to be worked out.
type expression func(*Interp) (operand, error)

func (in *Interp) expr(args []string) (string, error) {
	x, err := in.compileExpression(strings.Join(args, " "))(in)
	return in.textOf(x), err
}

func (in *Interp) test(e expression) (bool, error) {
	x, err := e(in)
	in.taint.escape()
	if err != nil {
		return false, err
	}
	return x.truth()
}

func (in *Interp) compileExpression(text string) expression {
	p, w := in.parserFor(text)
	if w != nil && w.expression != nil {
		return w.expression
	}
	e, err := p.conditional()
	p.skipSpace()
	if err == nil && !p.done() {
		err = errors.New("missing operator")
	}
	if err != nil {
		err = fmt.Errorf("%w in expression \"%.100s\"", err, text)
		return func(*Interp) (operand, error) { return operand{}, err }
	}
	if w != nil {
		w.expression = e
	}
	return e
}

func (p *parser) skipSpace() {
	for p.skipBlanks(); p.skip("\n"); {
		p.skipBlanks()
	}
}

func (p *parser) skipToken(token string) bool {
	p.skipSpace()
	return p.skip(token)
}

func (p *parser) conditional() (expression, error) {
	p.nesting++
	if p.nesting > maxNesting {
		return nil, errNesting
	}
	defer func() { p.nesting-- }()
	condition, err := p.binary(1)
	if err != nil || !p.skipToken("?") {
		return condition, err
	}
	yes, err := p.conditional()
	if err != nil {
		return nil, err
	}
	if !p.skipToken(":") {
		return nil, errors.New(`missing operator ":"`)
	}
	no, err := p.conditional()
	return func(in *Interp) (operand, error) {
		holds, err := in.test(condition)
		if err != nil {
			return operand{}, err
		} else if holds {
			return yes(in)
		}
		return no(in)
	}, err
}

// operators has the longer of two that begin alike first.
var operators = []struct {
	symbol     string
	precedence int
}{
	{"**", 11}, {"*", 10}, {"/", 10}, {"%", 10}, {"+", 9}, {"-", 9}, {"<<", 8}, {">>", 8}, {"<=", 7}, {">=", 7}, {"<", 7}, {">", 7},
	{"==", 6}, {"!=", 6}, {"eq", 6}, {"ne", 6}, {"in", 6}, {"ni", 6}, {"&&", 2}, {"||", 1}, {"&", 5}, {"^", 4}, {"|", 3},
}

func (p *parser) operator() (string, int) {
	p.skipSpace()
	if !p.done() {
		for _, o := range operators {
			if p.text[p.at] == o.symbol[0] && p.sees(o.symbol) {
				return o.symbol, o.precedence
			}
		}
	}
	return "", 0
}

// binary reads operands joined by operators of at least a precedence.
func (p *parser) binary(lowest int) (expression, error) {
	const longestChain = 10_000 // working one out goes as deep as it is long
	outer := p.nesting
	defer func() { p.nesting = outer }()
	left, err := p.unary()
	for length := 0; err == nil; length++ {
		symbol, precedence := p.operator()
		if precedence < lowest {
			break
		}
		if length > longestChain {
			return nil, errNesting
		}
		p.at += len(symbol)
		if symbol == "**" { // it alone groups from the right
			p.nesting++
		} else {
			precedence++
		}
		var right expression
		right, err = p.binary(precedence)
		left = combine(symbol, left, right)
	}
	return left, err
}

func combine(symbol string, left, right expression) expression {
	if symbol == "&&" || symbol == "||" {
		return func(in *Interp) (operand, error) {
			in.depth++
			holds, err := in.test(left)
			if err == nil && holds == (symbol == "&&") {
				holds, err = in.test(right)
			}
			in.depth--
			return boolOperand(holds), err
		}
	}
	return func(in *Interp) (operand, error) {
		in.depth++
		a, err := left(in)
		var b operand
		if err == nil {
			b, err = right(in)
		}
		in.depth--
		if err != nil {
			return operand{}, err
		}
		return in.operate(symbol, a, b)
	}
}

func (p *parser) unary() (expression, error) {
	p.skipSpace()
	if p.done() {
		return nil, errors.New("missing operand")
	}
	if p.nesting > maxNesting {
		return nil, errNesting
	}
	symbol := p.text[p.at]
	if strings.IndexByte("-+!~", symbol) < 0 {
		return p.primary()
	}
	p.at++
	p.nesting++
	inner, err := p.unary()
	p.nesting--
	return func(in *Interp) (operand, error) {
		x, err := inner(in)
		if err != nil {
			return x, err
		}
		return negate(symbol, x)
	}, err
}

func constant(text string) expression {
	x := operandOf(text)
	return func(*Interp) (operand, error) { return x, nil }
}

func substituted(parts ...part) expression {
	return func(in *Interp) (operand, error) {
		text, err := in.substitute(parts)
		return operandOf(text), err
	}
}

func (p *parser) primary() (expression, error) {
	switch c := p.text[p.at]; {
	case p.skip("("):
		inner, err := p.conditional()
		if err == nil && !p.skipToken(")") {
			err = errors.New("unbalanced open paren")
		}
		return inner, err
	case c == '{':
		text, err := p.braced()
		return constant(text), err
	case c == '"':
		text, parts, err := p.quoted()
		if parts == nil {
			return constant(text), err
		}
		return substituted(parts...), err
	case c == '$' || c == '[':
		next, err := p.substitution()
		if err == nil && next.kind == textPart {
			err = errors.New(`invalid character "$"`)
		}
		return substituted(next), err
	case isNameByte(c) || c == '.':
		return p.bareword()
	}
	return nil, errors.New("missing operand")
}

// bareword reads a number, a truth value or the call of a function.
func (p *parser) bareword() (expression, error) {
	start := p.at
	decimal := (isDigit(p.text[start]) || p.sees(".")) && !p.sees("0x") && !p.sees("0X")
	for ; !p.done(); p.at++ {
		c := p.text[p.at]
		inExponent := decimal && (c == '+' || c == '-') && (p.text[p.at-1] == 'e' || p.text[p.at-1] == 'E')
		if !isNameByte(c) && c != '.' && !inExponent {
			break
		}
	}
	text := p.text[start:p.at]
	if !decimal && p.skipToken("(") {
		return p.call(text)
	}
	x := operandOf(text)
	if _, err := x.truth(); err != nil {
		return nil, fmt.Errorf("invalid bareword \"%.50s\"", text)
	}
	return func(*Interp) (operand, error) { return x, nil }, nil
}

func (p *parser) call(function string) (expression, error) {
	var arguments []expression
	for !p.skipToken(")") {
		if len(arguments) > 0 && !p.skipToken(",") {
			return nil, errors.New("unbalanced open paren")
		}
		argument, err := p.conditional()
		if err != nil {
			return nil, err
		}
		arguments = append(arguments, argument)
	}
	return func(in *Interp) (_ operand, err error) {
		values := make([]operand, len(arguments))
		for i, argument := range arguments {
			if values[i], err = argument(in); err != nil {
				return operand{}, err
			}
		}
		return in.callFunction(function, values)
	}, nil
}
