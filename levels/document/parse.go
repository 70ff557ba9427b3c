package document

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// These limits keep a malformed file from overflowing the stack or taking very long to read.
const (
	maxDepth     = 32
	maxTableKeys = 10_000
)

// Parse reads TOML, which files.Text has cleaned, into a table.
func Parse(source string, text []byte) (*Value, error) {
	p := parser{source: source, text: text, line: 1, defined: map[*Value]bool{}}
	if err := p.checkDepth(); err != nil {
		return nil, err
	}
	root := &Value{Kind: Table, Origin: Origin{Source: source}}
	table := root
	for p.toml.Reset(text); p.toml.NextExpression(); {
		var err error
		if node := p.toml.Expression(); node.Kind == unstable.KeyValue {
			err = p.assign(table, node)
		} else {
			table, err = p.openTable(root, node)
		}
		if err != nil {
			return nil, err
		}
	}
	if syntax, ok := errors.AsType[*unstable.ParserError](p.toml.Error()); ok {
		// The highlight is a part of text, so its spare capacity gives its offset.
		offset := min(max(cap(text)-cap(syntax.Highlight), 0), len(text))
		return nil, &Error{Origin: p.origin(offset), Cause: "this is not valid TOML: " + explainSyntax(text, offset, syntax.Message)}
	}
	return root, p.toml.Error()
}

// ParseValue reads the value of a flag. A value that is not valid TOML is taken as text, so words need no quotes.
func ParseValue(text string, origin Origin) *Value {
	root, err := Parse(origin.Source, []byte("v = "+text))
	if err != nil || len(root.Items) != 1 || root.Items[0].Kind != Text && strings.Contains(text, "#") {
		return &Value{Kind: Text, Text: text, Origin: origin}
	}
	root.Items[0].setOrigin(origin)
	return root.Items[0]
}

func (v *Value) setOrigin(origin Origin) {
	v.Origin = origin
	for _, item := range v.Items {
		item.setOrigin(origin)
	}
}

type parser struct {
	toml         unstable.Parser
	source       string
	text         []byte
	offset, line int             // a known place, from which lines are counted
	defined      map[*Value]bool // tables that have had their [header]
}

func (p *parser) origin(offset int) Origin {
	if offset < p.offset {
		p.offset, p.line = 0, 1
	}
	p.line += bytes.Count(p.text[p.offset:offset], []byte("\n"))
	p.offset = offset
	return Origin{p.source, p.line}
}

// checkDepth refuses deep brackets before the recursive parser meets them.
func (p *parser) checkDepth() error {
	depth := 0
	for i := 0; i < len(p.text); i++ {
		switch c := p.text[i]; c {
		case '[', '{':
			depth++
			if depth > maxDepth {
				return &Error{Origin: p.origin(i), Cause: fmt.Sprintf("brackets are nested more than %d deep", maxDepth)}
			}
		case ']', '}':
			depth = max(depth-1, 0)
		case '#':
			i = skipTo(p.text, i, []byte("\n"), false)
		case '"', '\'':
			quote := p.text[i : i+1]
			if triple := []byte{c, c, c}; bytes.HasPrefix(p.text[i:], triple) {
				quote = triple
			}
			i = skipTo(p.text, i+len(quote), quote, c == '"')
			for len(quote) == 3 && i+1 < len(p.text) && p.text[i+1] == c {
				i++ // quotes just inside the closing three
			}
		}
	}
	return nil
}

// skipTo returns the index of the last byte of the next end.
func skipTo(text []byte, i int, end []byte, escapes bool) int {
	for ; i < len(text) && !bytes.HasPrefix(text[i:], end); i++ {
		if escapes && text[i] == '\\' {
			i++
		}
	}
	return i + len(end) - 1
}

// descend follows all but the last part of a dotted key, and returns the table reached and that part.
func (p *parser) descend(table *Value, node *unstable.Node) (*Value, string, Origin, error) {
	for keys, depth := node.Key(), 0; keys.Next(); depth++ {
		key, origin := string(keys.Node().Data), p.origin(int(keys.Node().Raw.Offset))
		if len(table.Keys) >= maxTableKeys || depth >= maxDepth {
			return nil, "", origin, &Error{origin, key, fmt.Sprintf("a table may have at most %d keys, and a dotted key at most %d parts", maxTableKeys, maxDepth)}
		}
		if keys.IsLast() {
			return table, key, origin, nil
		}
		child := table.Child(key)
		if child == nil {
			child = table.add(key, &Value{Kind: Table, Origin: origin})
		}
		if child.Kind == List && len(child.Items) > 0 {
			child = child.Items[len(child.Items)-1]
		}
		if child.Kind != Table {
			return nil, "", origin, duplicateKey(key, origin, child)
		}
		table = child
	}
	return nil, "", Origin{}, &Error{Origin: p.origin(p.offset), Cause: "a key is missing"}
}

func duplicateKey(key string, origin Origin, first *Value) error {
	return &Error{origin, key, fmt.Sprintf("is given twice; the first is on line %d", first.Origin.Line)}
}

func (p *parser) openTable(root *Value, node *unstable.Node) (*Value, error) {
	parent, key, origin, err := p.descend(root, node)
	if err != nil {
		return nil, err
	}
	kind := Table
	if node.Kind == unstable.ArrayTable {
		kind = List
	}
	child := parent.Child(key)
	if child == nil {
		child = parent.add(key, &Value{Kind: kind, Origin: origin})
	}
	switch {
	case child.Kind != kind || p.defined[child]:
		return nil, duplicateKey(key, origin, child)
	case kind == List:
		return child.add("", &Value{Kind: Table, Origin: origin}), nil
	}
	p.defined[child] = true
	return child, nil
}

func (p *parser) assign(table *Value, node *unstable.Node) error {
	parent, key, origin, err := p.descend(table, node)
	if err != nil {
		return err
	}
	if first := parent.Child(key); first != nil {
		return duplicateKey(key, origin, first)
	}
	value, err := p.value(node.Value(), origin)
	parent.add(key, value)
	return err
}

func (p *parser) value(node *unstable.Node, origin Origin) (*Value, error) {
	if node.Raw.Length > 0 {
		origin = p.origin(int(node.Raw.Offset))
	}
	v := &Value{Kind: Text, Text: string(node.Data), Origin: origin}
	switch node.Kind {
	case unstable.Bool:
		v.Kind = Bool
	case unstable.Integer, unstable.Float:
		v.Kind, v.Text = Number, strings.TrimPrefix(strings.ReplaceAll(v.Text, "_", ""), "+")
		if whole, err := strconv.ParseInt(v.Text, 0, 64); err == nil {
			v.Text = strconv.FormatInt(whole, 10) // it may have been 0x, 0o or 0b
		}
	case unstable.InlineTable:
		v.Kind, v.Text = Table, ""
		for pairs := node.Children(); pairs.Next(); {
			if err := p.assign(v, pairs.Node()); err != nil {
				return nil, err
			}
		}
	case unstable.Array:
		v.Kind = List
		for items := node.Children(); items.Next(); {
			item, err := p.value(items.Node(), origin)
			if err != nil {
				return nil, err
			}
			if item.Kind == List && len(item.Items) > 0 {
				item.Origin = item.Items[0].Origin // the parser gives a list no place of its own
			}
			v.add("", item)
		}
	}
	return v, nil
}
