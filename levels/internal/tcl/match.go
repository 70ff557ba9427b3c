package tcl

import (
	"strings"
	"unicode/utf8"
)

// matches is string match: * is any text, ? any character, and [a-z] one of a set.
func (in *Interp) matches(pattern, text string) bool {
	var afterStar, retryText string
	for starred, work := false, 0; ; work++ {
		if work%16 == 15 && in.spend(1+len(pattern)/(16*bytesPerStep)) != nil {
			return false // the command is about to be refused
		}
		if strings.HasPrefix(pattern, "*") {
			pattern = pattern[1:]
			starred, afterStar, retryText = true, pattern, text
			continue
		}
		if text == "" {
			return pattern == ""
		}
		r, size := utf8.DecodeRuneInString(text)
		if rest, fits := matchOne(pattern, r); fits {
			pattern, text = rest, text[size:]
			continue
		}
		if !starred {
			return false
		}
		_, size = utf8.DecodeRuneInString(retryText)
		retryText = retryText[size:]
		pattern, text = afterStar, retryText
	}
}

// matchOne matches a character against the start of a pattern, and returns the rest of that.
func matchOne(pattern string, r rune) (string, bool) {
	switch {
	case pattern == "":
		return "", false
	case pattern[0] == '?':
		return pattern[1:], true
	case pattern[0] == '[':
		set, rest, _ := strings.Cut(pattern[1:], "]")
		return rest, inSet(set, r)
	case pattern[0] == '\\' && len(pattern) > 1:
		pattern = pattern[1:]
	}
	want, size := utf8.DecodeRuneInString(pattern)
	return pattern[size:], want == r
}

// inSet looks for a character among single ones and ranges such as a-z.
func inSet(set string, r rune) bool {
	for set != "" {
		first, size := utf8.DecodeRuneInString(set)
		last := first
		set = set[size:]
		if len(set) > 1 && set[0] == '-' {
			last, size = utf8.DecodeRuneInString(set[1:])
			set = set[1+size:]
		}
		if r >= min(first, last) && r <= max(first, last) {
			return true
		}
	}
	return false
}
