package tcl

import (
	"errors"
	"strconv"
	"strings"
)

// script is a parsed body. As in Tcl, a fault in the text is an error only once it is reached.
type script struct {
	commands []*command
	fault    *Error
}

type command struct {
	words   []word
	text    string
	where   Location
	written bool // it stands in a file, and was not put together by the script
}

type word struct {
	text    string // if there are no parts
	parts   []part
	source  string // text as it was written
	line    int
	expands bool // {*}

	script     *script // text, once parsed as one
	expression expression
}

type partKind uint8

const (
	textPart partKind = iota
	scalarPart
	elementPart
	commandPart
)

// part is a piece of a word that needs substitution.
type part struct {
	kind   partKind
	text   string // or a variable's name
	index  []part
	script *script
}

type parser struct {
	text    string
	at      int
	where   Location // of counted
	counted int
	written bool
	nesting int
}

func newParser(text string, where Location, written bool) parser {
	return parser{text: text, where: where, written: written}
}

func (p *parser) location() Location {
	if p.written && p.at > p.counted {
		p.where.Line += strings.Count(p.text[p.counted:p.at], "\n")
		p.counted = p.at
	}
	return p.where
}

func (p *parser) done() bool            { return p.at >= len(p.text) }
func (p *parser) sees(text string) bool { return strings.HasPrefix(p.text[p.at:], text) }

func (p *parser) skip(text string) bool {
	seen := p.sees(text)
	if seen {
		p.at += len(text)
	}
	return seen
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\v' || c == '\f' }
func isSpace(c byte) bool { return c == '\n' || isBlank(c) }
func isDigit(c byte) bool { return c >= '0' && c <= '9' }
func isNameByte(c byte) bool {
	return isDigit(c) || c == '_' || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
}

func (p *parser) skipBlanks() {
	for !p.done() {
		if isBlank(p.text[p.at]) {
			p.at++
		} else if !p.skip("\\\n") {
			return
		}
	}
}

func (p parser) script() *script {
	s := &script{}
	for {
		c, err := p.command(false)
		if c == nil {
			s.fault, _ = errors.AsType[*Error](err)
			return s
		}
		s.commands = append(s.commands, c)
	}
}

// command returns the next command, or nil at the end of the text or, inside brackets, of those.
func (p *parser) command(bracketed bool) (*command, error) {
	p.skipToCommand()
	if p.done() || bracketed && p.sees("]") {
		return nil, nil
	}
	c, start := &command{where: p.location(), written: p.written, words: make([]word, 0, 4)}, p.at
	for !p.endsCommand(bracketed) {
		w, err := p.word(bracketed)
		if err != nil {
			c.text = p.text[start:]
			return nil, locate(err, c)
		}
		c.words = append(c.words, w)
		if len(c.words) > maxListItems/10 {
			return nil, locate(errLongList, c)
		}
		p.skipBlanks()
	}
	c.text = p.text[start:p.at]
	return c, nil
}

func (p *parser) skipToCommand() {
	for {
		p.skipBlanks()
		if p.sees("#") {
			for ; !p.done() && p.text[p.at] != '\n'; p.at++ {
				if p.text[p.at] == '\\' && p.at+1 < len(p.text) {
					p.at++
				}
			}
		}
		if !p.skip("\n") && !p.skip(";") {
			return
		}
	}
}

func (p *parser) endsCommand(bracketed bool) bool {
	return p.done() || p.text[p.at] == '\n' || p.text[p.at] == ';' || bracketed && p.text[p.at] == ']'
}

func (p *parser) endsWord(bracketed bool) bool {
	return p.endsCommand(bracketed) || isBlank(p.text[p.at]) || p.text[p.at] == '\\' && p.sees("\\\n")
}

func (p *parser) word(bracketed bool) (w word, err error) {
	w.line = p.location().Line
	w.expands = p.skip("{*}")
	if w.expands && p.endsWord(bracketed) {
		w.expands, p.at = false, p.at-len("{*}")
	}
	closer := "close-brace"
	switch p.text[p.at] {
	case '{':
		w.source, err = p.braced()
		w.text = joinLines(w.source)
	case '"':
		closer = "close-quote"
		w.text, w.parts, err = p.quoted()
		w.source = w.text
	default:
		w.text, w.parts, err = p.parts(func() bool { return p.endsWord(bracketed) })
		w.source = w.text
	}
	if err == nil && !p.endsWord(bracketed) {
		err = errors.New("extra characters after " + closer)
	}
	return w, err
}

func (p *parser) braced() (string, error) {
	end := closingBrace(p.text, p.at)
	if end < 0 {
		return "", errors.New("missing close-brace")
	}
	inside := p.text[p.at+1 : end]
	p.at = end + 1
	return inside, nil
}

// closingBrace returns the index of the brace that closes the one at start, or -1.
func closingBrace(text string, start int) int {
	for i, depth := start, 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return i
			}
		}
	}
	return -1
}

// joinLines makes the only substitution that happens inside braces.
func joinLines(text string) string {
	if !strings.Contains(text, "\\\n") {
		return text
	}
	var joined strings.Builder
	for i := 0; i < len(text); {
		piece, size := text[i:i+1], 1
		if strings.HasPrefix(text[i:], "\\\n") {
			piece, size = unescape(text[i:])
		} else if text[i] == '\\' && i+1 < len(text) {
			piece, size = text[i:i+2], 2
		}
		joined.WriteString(piece)
		i += size
	}
	return joined.String()
}

func (p *parser) quoted() (string, []part, error) {
	p.at++
	text, parts, err := p.parts(func() bool { return p.text[p.at] == '"' })
	if err == nil && !p.skip(`"`) {
		err = errors.New(`missing "`)
	}
	return text, parts, err
}

// parts reads up to where ends says. It returns plain text if nothing needs substitution.
func (p *parser) parts(ends func() bool) (text string, parts []part, err error) {
	start := p.at
	for !p.done() && !ends() {
		if c := p.text[p.at]; c != '\\' && c != '$' && c != '[' {
			p.at++
			continue
		}
		if p.at > start {
			parts = append(parts, part{text: p.text[start:p.at]})
		}
		next, err := p.substitution()
		if err != nil {
			return "", nil, err
		}
		parts, start = append(parts, next), p.at
		if len(parts) > maxListItems {
			return "", nil, errLongList
		}
	}
	if parts == nil {
		return p.text[start:p.at], nil, nil
	}
	if p.at > start {
		parts = append(parts, part{text: p.text[start:p.at]})
	}
	return "", parts, nil
}

// substitution reads what a backslash, a dollar or a bracket begins.
func (p *parser) substitution() (part, error) {
	p.nesting++
	if p.nesting > maxNesting {
		return part{}, errNesting
	}
	defer func() { p.nesting-- }()
	switch {
	case p.skip("$"):
		return p.variable()
	case p.skip("["):
		return p.bracket()
	}
	text, size := unescape(p.text[p.at:])
	p.at += size
	return part{text: text}, nil
}

func (p *parser) bracket() (part, error) {
	s := &script{}
	for {
		c, err := p.command(true)
		switch {
		case err != nil:
			return part{}, err
		case c != nil:
			s.commands = append(s.commands, c)
		case p.skip("]"):
			return part{kind: commandPart, script: s}, nil
		default:
			return part{}, errors.New("missing close-bracket")
		}
	}
}

func (p *parser) variable() (part, error) {
	if p.skip("{") {
		name, _, closed := strings.Cut(p.text[p.at:], "}")
		if !closed {
			return part{}, errors.New("missing close-brace for variable name")
		}
		p.at += len(name) + 1
		return part{kind: scalarPart, text: name}, nil
	}
	start := p.at
	for !p.done() {
		if isNameByte(p.text[p.at]) {
			p.at++
		} else if !p.skip("::") {
			break
		}
	}
	name := p.text[start:p.at]
	if !p.skip("(") {
		if name == "" {
			return part{text: "$"}, nil
		}
		return part{kind: scalarPart, text: name}, nil
	}
	text, index, err := p.parts(func() bool { return p.text[p.at] == ')' })
	if err == nil && !p.skip(")") {
		err = errors.New("missing )")
	}
	if index == nil {
		index = []part{{text: text}}
	}
	return part{kind: elementPart, text: name, index: index}, err
}

// unescape reads the backslash sequence at the start of a text, and returns its meaning and its length.
func unescape(text string) (string, int) {
	if len(text) == 1 {
		return text, 1
	}
	c := text[1]
	if i := strings.IndexByte("abfnrtv", c); i >= 0 {
		return "\a\b\f\n\r\t\v"[i : i+1], 2
	}
	from, base, longest := 2, 16, 0
	switch {
	case c == '\n':
		return " ", len(text) - len(strings.TrimLeft(text[2:], " \t"))
	case c == 'x':
		longest = 2
	case c == 'u':
		longest = 4
	case c >= '0' && c <= '3':
		from, base, longest = 1, 8, 3
	case c >= '4' && c <= '7':
		from, base, longest = 1, 8, 2
	}
	for end := min(from+longest, len(text)); end > from; end-- {
		if code, err := strconv.ParseUint(text[from:end], base, 16); err == nil {
			return string(rune(code)), end
		}
	}
	return text[1:2], 2
}
