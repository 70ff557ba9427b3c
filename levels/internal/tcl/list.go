package tcl

import (
	"errors"
	"fmt"
	"strings"
)

// List joins items into a Tcl list.
func List(items ...string) string {
	var text strings.Builder
	for i, item := range items {
		if i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(quoteItem(item, i == 0))
		if text.Len() > maxValueBytes {
			break // Call refuses it
		}
	}
	return text.String()
}

var itemEscapes = strings.NewReplacer("\n", `\n`, "\t", `\t`, "\r", `\r`, "\f", `\f`, "\v", `\v`,
	" ", `\ `, "{", `\{`, "}", `\}`, "[", `\[`, "]", `\]`, "$", `\$`, ";", `\;`, `"`, `\"`, `\`, `\\`)

func quoteItem(item string, first bool) string {
	if item == "" {
		return "{}"
	}
	comment := first && item[0] == '#'
	if !comment && !strings.ContainsAny(item, " \t\n\r\f\v{}[]$;\"\\") {
		return item
	}
	braced := "{" + item + "}"
	switch {
	case closingBrace(braced, 0) != len(braced)-1 || joinLines(item) != item:
		if comment {
			return `\` + itemEscapes.Replace(item)
		}
		return itemEscapes.Replace(item)
	case comment || item[0] == '{' || item[0] == '"' || strings.ContainsAny(item, " \t\n\r\f\v[$;\\"):
		return braced
	}
	return strings.NewReplacer("]", `\]`, `"`, `\"`).Replace(item)
}

// Concat joins words with single spaces, as concat and eval do.
func Concat(words ...string) string {
	var text strings.Builder
	for _, word := range words {
		word = strings.TrimLeft(word, spaces)
		trimmed := strings.TrimRight(word, spaces)
		if strings.HasSuffix(trimmed, `\`) && len(trimmed) < len(word) {
			trimmed = word[:len(trimmed)+1]
		}
		if trimmed != "" && text.Len() > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(trimmed)
		if text.Len() > maxValueBytes {
			break // Call refuses it
		}
	}
	return text.String()
}

const spaces = " \t\n\r\f\v"

// listCache holds the last long lists that were split, so that a loop of lindex does not split its list each time.
type listCache struct {
	texts [8]string
	items [8][]string
	next  int
}

// list splits a list. The caller must not change the items.
func (in *Interp) list(text string) ([]string, error) {
	const short = 64
	c := &in.lists
	if len(text) > short {
		for i := range c.texts {
			if c.texts[i] == text {
				return c.items[i], nil
			}
		}
	}
	items, err := splitList(text)
	if err != nil {
		return nil, err
	}
	if len(text) > short {
		c.texts[c.next], c.items[c.next] = text, items
		c.next = (c.next + 1) % len(c.texts)
	}
	return items, in.spend(len(items)/4 + len(text)/bytesPerStep)
}

func splitList(text string) (items []string, err error) {
	for {
		text = strings.TrimLeft(text, spaces)
		if text == "" {
			return items[:len(items):len(items)], nil
		}
		var item string
		if item, text, err = cutItem(text); err != nil {
			return nil, err
		}
		items = append(items, item)
		if len(items) > maxListItems {
			return nil, errLongList
		}
	}
}

func cutItem(text string) (item, rest string, err error) {
	var within string
	switch text[0] {
	case '{':
		end := closingBrace(text, 0)
		if end < 0 {
			return "", "", errors.New("unmatched open brace in list")
		}
		item, rest, within = text[1:end], text[end+1:], "braces"
	case '"':
		item, rest = cutEscaped(text[1:], `"\`)
		if rest == "" {
			return "", "", errors.New("unmatched open quote in list")
		}
		rest, within = rest[1:], "quotes"
	default:
		item, rest = cutEscaped(text, spaces+`\`)
	}
	if rest != "" && !isSpace(rest[0]) {
		extra, _ := cutEscaped(rest, spaces+`\`)
		return "", "", fmt.Errorf("list element in %s followed by \"%.20s\" instead of space", within, extra)
	}
	return item, rest, nil
}

// cutEscaped reads up to one of some bytes, among which is the backslash, which escapes the others.
func cutEscaped(text, stops string) (item, rest string) {
	var unescaped []byte
	for {
		end := strings.IndexAny(text, stops)
		if end < 0 {
			end = len(text)
		}
		if end == len(text) || text[end] != '\\' {
			if unescaped == nil {
				return text[:end], text[end:]
			}
			return string(unescaped) + text[:end], text[end:]
		}
		meaning, size := unescape(text[end:])
		unescaped, text = append(append(unescaped, text[:end]...), meaning...), text[end+size:]
	}
}

// index reads a position such as 3, end, end-1 or 2+1, given the position of the end.
func index(text string, end int) (int, error) {
	const far = 1 << 40 // keeps sums from overflowing
	base, offset := text, "0"
	if at := strings.LastIndexAny(text, "+-"); at > 0 {
		base, offset = text[:at], text[at:]
	}
	first, errBase := Int(base)
	if base == "end" {
		first, errBase = end, nil
	}
	second, errOffset := Int(offset)
	if errBase != nil || errOffset != nil {
		return 0, fmt.Errorf("bad index \"%.50s\": must be integer?[+-]integer? or end?[+-]integer?", text)
	}
	return min(max(first, -far), far) + min(max(second, -far), far), nil
}

// span reads a first and a last position, and returns them as the bounds of a slice.
func span(first, last string, length int) (from, to int, err error) {
	if from, err = index(first, length-1); err != nil {
		return 0, 0, err
	}
	to, err = index(last, length-1)
	from = min(max(from, 0), length)
	return from, min(max(to+1, from), length), err
}
