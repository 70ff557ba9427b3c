package formula

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// maxSize limits the terms of a formula, with those of the formulas that it names.
const maxSize = 1000

var (
	numberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?`)
	// Names such as dropped.no-route hold hyphens, so a minus needs a space.
	namePattern = regexp.MustCompile(`^[a-z_]\w*([.-]\w+)*`)
)

// Parse reads numbers, names, + - * /, brackets and the functions count, at and nth. Named returns
// the formula that a name stands for, or nil for a metric of the run.
func Parse(text string, named func(string) *Formula) (*Formula, error) {
	p := &parser{rest: strings.ToLower(text), named: named}
	p.formula.value = p.sum()
	if strings.TrimSpace(p.rest) != "" {
		p.expected("+, -, * or /")
	}
	return &p.formula, p.err
}

// parser keeps its first error, and from then on finds nothing more to read.
type parser struct {
	formula Formula
	rest    string
	named   func(string) *Formula
	err     error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err, p.rest = fmt.Errorf(format, args...), ""
	}
}

func (p *parser) expected(what string) {
	if rest := strings.TrimSpace(p.rest); rest != "" {
		p.fail("%s is expected before %.20q", what, rest)
	}
	p.fail("%s is expected at the end", what)
}

// take consumes the next character if it is one of some, and otherwise returns 0.
func (p *parser) take(characters string) byte {
	p.rest = strings.TrimSpace(p.rest)
	if p.rest == "" || strings.IndexByte(characters, p.rest[0]) < 0 {
		return 0
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func (p *parser) need(character string) {
	if p.take(character) == 0 {
		p.expected(strconv.Quote(character))
	}
}

func (p *parser) match(pattern *regexp.Regexp) string {
	p.rest = strings.TrimSpace(p.rest)
	word := pattern.FindString(p.rest)
	p.rest = p.rest[len(word):]
	return word
}

func (p *parser) sum() term     { return p.chain("+-", p.product) }
func (p *parser) product() term { return p.chain("*/", p.factor) }

func (p *parser) chain(operators string, operand func() term) term {
	left := operand()
	for operator := p.take(operators); operator != 0; operator = p.take(operators) {
		left = combine(operator, left, operand())
	}
	return left
}

func (p *parser) grow(terms int) {
	p.formula.size += terms
	if p.formula.size > maxSize {
		p.fail("it has more than the limit of %d terms", maxSize)
	}
}

func (p *parser) factor() term {
	p.grow(1)
	switch p.take("(-") {
	case '(':
		defer p.need(")")
		return p.sum()
	case '-':
		return combine('-', constant(0), p.factor())
	}
	name := p.match(namePattern)
	if name == "" {
		return constant(p.number("a number or a metric"))
	}
	if p.take("(") != 0 {
		defer p.need(")")
		return p.call(Use(name))
	}
	if other := p.named(name); other != nil {
		p.grow(other.size)
		p.formula.References = append(p.formula.References, other.References...)
		return other.value
	}
	return p.refer(Reference{Name: name}, 0)
}

func constant(x float64) term { return func(Run) float64 { return x } }

func (p *parser) number(what string) float64 {
	x, err := strconv.ParseFloat(p.match(numberPattern), 64)
	if err != nil {
		p.expected(what)
	}
	return x
}

func (p *parser) call(use Use) term {
	if use != Count && use != At && use != Nth {
		p.fail("there is no function %q, only count, at and nth", use)
	}
	name, argument := p.match(namePattern), 0.0
	if name == "" {
		p.expected("a metric")
	}
	if use != Count {
		p.need(",")
		argument = p.number("a number")
	}
	if use == Nth && (argument < 1 || argument > math.MaxInt32 || argument != math.Trunc(argument)) {
		p.fail("nth needs a whole rank of 1 or more, not %v", argument)
	}
	return p.refer(Reference{name, use}, argument)
}

func (p *parser) refer(r Reference, argument float64) term {
	p.formula.References = append(p.formula.References, r)
	return r.term(argument)
}
