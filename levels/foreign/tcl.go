package foreign

import (
	"bytes"
	"fmt"
	"strings"

	"manetsim/levels/document"
)

// statement is one Tcl command, cut into words with their quotes and braces taken off.
// A [command] inside stays one word, brackets and all.
type statement []string

// eachStatement calls read for every command of a script, and puts the line before its errors.
func eachStatement(source string, text []byte, read func(statement, document.Origin) error) error {
	origin := document.Origin{Source: source}
	var joined []byte
	for line := range bytes.Lines(text) {
		origin.Line++
		line = bytes.TrimSpace(line)
		if len(joined)+len(line) > maxLineBytes {
			return failAt(origin, "%v", errLongLine)
		}
		joined = append(joined, line...)
		if bytes.HasSuffix(line, []byte(`\`)) {
			joined[len(joined)-1] = ' '
			continue
		}
		statements, err := splitStatements(string(joined))
		for _, s := range statements {
			if err == nil {
				err = read(s, origin)
			}
		}
		if err != nil {
			return failAt(origin, "%v", err)
		}
		joined = joined[:0]
	}
	if len(joined) > 0 {
		return failAt(origin, `the last line ends in \, but no line follows to continue it`)
	}
	return nil
}

// splitStatements cuts a line into commands. Unlike Tcl, it lets a comment follow a command without a semicolon.
func splitStatements(line string) (statements []statement, err error) {
	var words statement
	for {
		line = strings.TrimLeft(line, " \t")
		if line == "" || line[0] == ';' || line[0] == '#' {
			if words != nil {
				statements, words = append(statements, words), nil
			}
			if line == "" || line[0] == '#' {
				return statements, nil
			}
			line = line[1:]
			continue
		}
		var word string
		if word, line, err = cutWord(line); err != nil {
			return nil, err
		}
		if words == nil {
			switch word {
			case "for", "foreach", "while", "if", "proc", "source":
				return nil, fmt.Errorf("%q is Tcl code, which is not run in a movement or traffic file; if this is a whole script, use manetsim run SCRIPT.tcl", word)
			}
			words = make(statement, 0, 6)
		}
		words = append(words, word)
	}
}

func cutWord(line string) (word, rest string, err error) {
	opener := strings.IndexByte(`"{[`, line[0])
	if opener < 0 {
		end := strings.IndexAny(line, " \t;")
		if end < 0 {
			end = len(line)
		}
		return line[:end], line[end:], nil
	}
	closer := `"}]`[opener]
	for i, depth := 1, 1; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case closer:
			depth--
			if depth == 0 && closer == ']' {
				return line[:i+1], line[i+1:], nil
			} else if depth == 0 {
				return line[1:i], line[i+1:], nil
			}
		case line[0]:
			depth++
		}
	}
	return "", "", fmt.Errorf("a %c is not closed on its line", line[0])
}

// bracketed returns the one command in a word such as [new Agent/UDP], or nil.
func bracketed(word string) statement {
	if len(word) > 2 && word[0] == '[' && word[len(word)-1] == ']' {
		if statements, err := splitStatements(word[1 : len(word)-1]); err == nil && len(statements) == 1 {
			return statements[0]
		}
	}
	return nil
}

// is reports whether the statement has these words, in any letter case and with or without a final
// underscore; "_" matches any word.
func (s statement) is(pattern ...string) bool {
	return len(s) == len(pattern) && s.begins(pattern...)
}

func (s statement) begins(pattern ...string) bool {
	if len(s) < len(pattern) {
		return false
	}
	for i, want := range pattern {
		if want != "_" && !sameName(want, s[i]) {
			return false
		}
	}
	return true
}

func sameName(a, b string) bool {
	return strings.EqualFold(strings.TrimSuffix(a, "_"), strings.TrimSuffix(b, "_"))
}

func (s statement) notUnderstood() error {
	return fmt.Errorf("this command is not understood: %.120s", strings.Join(s, " "))
}
