package tcl

import "slices"

// taint tracks the values that the simulator has only guessed, and all that is computed from them. If a
// script only computes with such values and prints them, it would give the same orders with the true values.
// Any other use counts as an escape. A needless escape costs a trial run, but never gives a wrong result.
type taint struct {
	present bool // in the words or the result of the command being run
	escaped bool
}

// Taint marks the result of the command being run as a guess.
func (in *Interp) Taint() { in.taint.present = true }

// TaintEscaped reports whether a guess may have decided what the script did.
func (in *Interp) TaintEscaped() bool { return in.taint.escaped }

func (t *taint) escape() { t.escaped = t.escaped || t.present }

var (
	assigningCommands = []string{"set", "incr", "append", "lappend"}
	computingCommands = []string{"expr", "format", "puts", "return", "list", "concat", "lindex", "llength", "join", "string"}
)

// checkTaint looks at a command whose words so far hold a guess.
func (in *Interp) checkTaint(words []string) {
	harmless := false
	if len(words) > 1 && in.commands[words[0]] != nil {
		assignsValue := len(words) > 2 && slices.Contains(assigningCommands, words[0])
		harmless = assignsValue || in.commands[words[0]].procedure != nil || slices.Contains(computingCommands, words[0])
	}
	if !harmless {
		in.taint.escape()
	}
}

// taintVariable marks one that is being given a value. The host reads those of objects by itself.
func (in *Interp) taintVariable(v *variable) {
	v.tainted = in.taint.present
	if v.owner != in.global && v.owner.caller == nil {
		in.taint.escape()
	}
}
