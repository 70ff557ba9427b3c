package tcl

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"manetsim/levels/internal/precise"
)

// stepsOfFunction is what a function of package precise costs.
const stepsOfFunction = 4

var functionsOfOne = map[string]func(float64) float64{
	"double": func(x float64) float64 { return x }, "sqrt": math.Sqrt, "floor": math.Floor, "ceil": math.Ceil,
	"exp": precise.Exp, "log": precise.Log, "log10": precise.Log10, "sin": precise.Sin, "cos": precise.Cos, "tan": precise.Tan,
	"asin": precise.Asin, "acos": precise.Acos, "atan": func(x float64) float64 { return precise.Atan2(x, 1) },
	"sinh": precise.Sinh, "cosh": precise.Cosh, "tanh": precise.Tanh,
}

var functionsOfTwo = map[string]func(x, y float64) float64{"pow": precise.Pow, "atan2": precise.Atan2, "hypot": precise.Hypot, "fmod": math.Mod}

func (in *Interp) callFunction(function string, args []operand) (operand, error) {
	if r := in.commands[functionNamespace+function]; r != nil && r.procedure != nil {
		return in.callOwnFunction(function, args)
	}
	wanted := 1
	switch function {
	case "rand":
		wanted = 0
	case "min", "max":
		wanted = max(len(args), 1)
	case "abs", "bool", "entier", "int", "isqrt", "round", "srand", "wide":
	default:
		if functionsOfTwo[function] != nil {
			wanted = 2
		} else if functionsOfOne[function] == nil {
			return operand{}, fmt.Errorf("invalid command name \"tcl::mathfunc::%s\"", function)
		}
	}
	if len(args) < wanted {
		return operand{}, fmt.Errorf("not enough arguments for math function \"%s\"", function)
	} else if len(args) > wanted {
		return operand{}, fmt.Errorf("too many arguments for math function \"%s\"", function)
	}
	for _, x := range args {
		if x.kind == notNumber && function != "bool" {
			return operand{}, expected("floating-point number", x.text)
		}
	}
	in.budget.steps += stepsOfFunction
	if f := functionsOfOne[function]; f != nil {
		return checked(f(args[0].toFloat()))
	} else if f := functionsOfTwo[function]; f != nil {
		return checked(f(args[0].toFloat(), args[1].toFloat()))
	}
	return in.callTypedFunction(function, args)
}

// callTypedFunction has the functions that tell integers from floats.
func (in *Interp) callTypedFunction(function string, args []operand) (operand, error) {
	if function == "rand" {
		return floatOperand(in.random()), nil
	}
	x := args[0]
	switch function {
	case "srand":
		if !x.isInteger() {
			return x, expected("integer", in.writtenAs(x))
		}
		in.taint.escape()
		in.seedRandom(low64(x.toBig()))
		return floatOperand(in.random()), nil
	case "bool":
		holds, err := x.truth()
		return boolOperand(holds), err
	case "abs":
		if math.Signbit(x.toFloat()) {
			return negate('-', x)
		}
		return x, nil
	case "min", "max":
		for _, other := range args {
			if order := in.compare(other, x); order != 0 && (order < 0) == (function == "min") {
				x = other
			}
		}
		return x, nil
	}
	return toInteger(function, x)
}

func toInteger(function string, x operand) (_ operand, err error) {
	if x.kind == float {
		whole := math.Trunc(x.float)
		if function == "round" {
			whole = math.Round(x.float)
		}
		if math.IsInf(whole, 0) {
			return x, errors.New("integer value too large to represent")
		}
		i, _ := big.NewFloat(whole).Int(nil)
		if x, err = bigOperand(i); err != nil {
			return x, err
		}
	}
	switch {
	case function == "isqrt" && x.toFloat() < 0:
		return x, errors.New("square root of negative argument")
	case function == "isqrt":
		return bigOperand(new(big.Int).Sqrt(x.toBig()))
	case (function == "int" || function == "wide") && x.kind == bigInt:
		return intOperand(low64(x.big)), nil
	}
	x.text = ""
	return x, nil
}

func low64(i *big.Int) int64 {
	return int64(new(big.Int).And(i, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
}

// rand() is the minimal standard generator of Park and Miller (1988).
const (
	randomModulus    = 1<<31 - 1
	randomMultiplier = 16807
)

func (in *Interp) seedRandom(seed int64) {
	const escape = 123459876 // Tcl's way out of the two seeds that would give only zeros
	in.randomSeed = seed & randomModulus
	if in.randomSeed%randomModulus == 0 {
		in.randomSeed ^= escape
	}
}

func (in *Interp) random() float64 {
	in.randomSeed = in.randomSeed * randomMultiplier % randomModulus
	return float64(in.randomSeed) * (1.0 / randomModulus)
}
