package tcl

import "fmt"

// The limits on a script, which docs/scripts.md states. A step is about one command.
const (
	maxStepsAtOnce = 30_000_000 // between two calls of Progress
	maxSteps       = 300_000_000
	bytesPerStep   = 64
	maxDepth       = 6000 // a thousand calls of a procedure, as in Tcl
	maxNesting     = 500  // of brackets and parentheses in the text
	maxValueBytes  = 128 << 20
	maxHeldBytes   = 1 << 30
	maxListItems   = 5_000_000
	maxIntegerBits = 1 << 14
	maxChannels    = 4096
)

var (
	errTooDeep   = Fatalf("too many nested evaluations (infinite loop?)")
	errLongValue = Fatalf("a value grew past the limit of %d MB", maxValueBytes>>20)
	errLongList  = Fatalf("a list grew past the limit of %d items", maxListItems)
	errHugeInt   = Fatalf("an integer grew past the limit of %d bits", maxIntegerBits)
	errNesting   = fmt.Errorf("brackets are nested deeper than the limit of %d", maxNesting)
)

type budget struct {
	steps, stepsAtProgress int
	heldBytes              int
}

// Progress tells the interpreter that simulated time has moved on, so the script is not stuck in a loop.
func (in *Interp) Progress() { in.budget.stepsAtProgress = in.budget.steps }

func (in *Interp) spend(steps int) error {
	b := &in.budget
	b.steps += steps
	switch {
	case b.steps-b.stepsAtProgress > maxStepsAtOnce:
		return Fatalf("the script passed the limit of %d steps while simulated time stood still; is this a loop without an end?", maxStepsAtOnce)
	case b.steps > maxSteps:
		return Fatalf("the script passed the limit of %d steps in all", maxSteps)
	}
	return nil
}

// reserve pays for making a value longer, before the memory is taken.
func (in *Interp) reserve(has, more int) error {
	if more > maxValueBytes-has {
		return errLongValue
	}
	return in.spend(more / bytesPerStep)
}

// Hold counts memory that is kept for the script, or with a negative size gives it back.
func (in *Interp) Hold(bytes int) error {
	in.budget.heldBytes += bytes
	if bytes > 0 && in.budget.heldBytes > maxHeldBytes {
		return Fatalf("the script's variables, objects and events passed the limit of %d MB", maxHeldBytes>>20)
	}
	return nil
}
