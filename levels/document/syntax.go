package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// commonMistakes says how to correct the lines that people write when they are new to TOML. The
// first pattern that matches wins. It sees a line without its comment, and with its texts emptied.
var commonMistakes = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile("^\\s*```"), "delete the lines of backticks, which come from Markdown"},
	{regexp.MustCompile(`^\s*(//|/\*|;|%|--)`), "a comment begins with #"},
	{regexp.MustCompile(`^\s*[\w.]+\s*:`), "write KEY = VALUE, with an equals sign"},
	{regexp.MustCompile(`=\s*$`), "the value is missing"},
	{regexp.MustCompile(`=\s*(True|False|TRUE|FALSE)\b`), "write true and false in small letters"},
	{regexp.MustCompile(`=\s*\(`), "write a position or a list in square brackets, like [750, 150]"},
	{regexp.MustCompile(`=\s*-?\.\d`), "write a digit before the decimal point, like 0.5"},
	{regexp.MustCompile(`=\s*-?\d+,\d+\s*$`), "write a number with a decimal point and no comma, like 2.5"},
	{regexp.MustCompile(`=\s*([A-Za-z]|-?[\d.]+([A-Za-zµ]| [A-Za-zµ]+\s*([,}\]]|$)))`), `put quotes around a word, a time or a distribution, like "aodv", "10s" or "uniform(1, 5)"`},
}

var (
	quotedText = regexp.MustCompile(`"(\\.|[^"\\])*"|'[^']*'`)
	// bareValue matches the values that need no quotes although they have letters in them.
	bareValue = regexp.MustCompile(`\b(true|false|inf|nan|[\d.]+[eE][-+]?\d+|0x[[:xdigit:]]+)\b`)
	codePoint = regexp.MustCompile(`U\+[[:xdigit:]]{4} '`)
)

// explainSyntax turns the TOML parser's message about a place in a text into one that says what to change.
func explainSyntax(text []byte, offset int, message string) string {
	if r, _ := utf8.DecodeRune(text[offset:]); r > unicode.MaxASCII && r != utf8.RuneError {
		return fmt.Sprintf("%#U cannot stand here; a word processor may have put it in place of a plain space, quote or minus sign", r)
	}
	message = codePoint.ReplaceAllString(message, "'")
	if strings.Contains(message, "escape") {
		return message + `; put single quotes around a text that has backslashes, like 'C:\data\walk.csv'`
	}
	line, _, _ := bytes.Cut(text[bytes.LastIndexByte(text[:offset], '\n')+1:], []byte("\n"))
	line, _, _ = bytes.Cut(quotedText.ReplaceAll(line, []byte("0")), []byte("#"))
	if bytes.ContainsAny(line, `"'`) {
		return message + "; is a closing quote missing?"
	}
	line = bareValue.ReplaceAll(line, []byte("0"))
	for _, mistake := range commonMistakes {
		if mistake.pattern.Match(line) {
			return message + "; " + mistake.advice
		}
	}
	return message
}
