package tcl

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"manetsim/levels/internal/precise"
)

var (
	errDivideByZero = errors.New("divide by zero")
	errDomain       = errors.New("domain error: argument not in valid range")
)

func (in *Interp) writtenAs(x operand) string {
	if x.text != "" {
		return x.text
	}
	return in.textOf(x)
}

func (in *Interp) operate(symbol string, a, b operand) (operand, error) {
	in.budget.steps += (len(a.text) + len(b.text)) / bytesPerStep
	switch symbol {
	case "eq", "ne":
		return boolOperand((in.writtenAs(a) == in.writtenAs(b)) == (symbol == "eq")), nil
	case "in", "ni":
		items, err := in.list(in.writtenAs(b))
		return boolOperand(slices.Contains(items, in.writtenAs(a)) == (symbol == "in")), err
	case "==", "!=":
		return boolOperand((in.compare(a, b) == 0) == (symbol == "==")), nil
	case "<", ">=":
		return boolOperand((in.compare(a, b) < 0) == (symbol == "<")), nil
	case ">", "<=":
		return boolOperand((in.compare(a, b) > 0) == (symbol == ">")), nil
	}
	x, err := arithmetic(symbol, a, b)
	if x.kind == bigInt {
		in.budget.steps += x.big.BitLen() / 8
	} else if symbol == "**" {
		in.budget.steps += stepsOfFunction
	}
	return x, err
}

func (in *Interp) compare(a, b operand) int {
	switch {
	case a.kind == notNumber || b.kind == notNumber:
		return strings.Compare(in.writtenAs(a), in.writtenAs(b))
	case a.kind == smallInt && b.kind == smallInt:
		return cmp.Compare(a.small, b.small)
	case a.isInteger() && b.isInteger():
		return a.toBig().Cmp(b.toBig())
	}
	return cmp.Compare(a.toFloat(), b.toFloat())
}

func badOperand(symbol string, x operand) error {
	what := "non-numeric string"
	switch {
	case x.kind == float:
		what = "floating-point value"
	case x.text == "":
		what = "empty string"
	case strings.Trim(x.text, "0123456789") == "":
		what = "invalid octal number"
	}
	return fmt.Errorf("can't use %s as operand of \"%s\"", what, symbol)
}

func negate(symbol byte, x operand) (operand, error) {
	switch {
	case symbol == '!':
		if holds, err := x.truth(); err == nil {
			return boolOperand(!holds), nil
		}
	case symbol == '~' && x.isInteger():
		return arithmetic("-", intOperand(-1), x)
	case symbol == '-' && x.kind == float:
		return floatOperand(-x.float), nil
	case symbol != '~' && x.kind != notNumber:
		return arithmetic(string(symbol), intOperand(0), x)
	}
	return operand{}, badOperand(string(symbol), x)
}

func arithmetic(symbol string, a, b operand) (operand, error) {
	if a.kind == smallInt && b.kind == smallInt {
		if result, fits := smallArithmetic(symbol, a.small, b.small); fits {
			return intOperand(result), nil
		}
	}
	takesFloats := symbol == "+" || symbol == "-" || symbol == "*" || symbol == "/" || symbol == "**"
	for _, x := range [...]operand{a, b} {
		if x.kind == notNumber || x.kind == float && !takesFloats {
			return operand{}, badOperand(symbol, x)
		}
	}
	if a.isInteger() && b.isInteger() {
		return bigArithmetic(symbol, a.toBig(), b.toBig())
	}
	x, y := a.toFloat(), b.toFloat()
	switch symbol {
	case "+":
		return checked(x + y)
	case "-":
		return checked(x - y)
	case "*":
		return checked(x * y)
	case "/":
		return checked(x / y)
	}
	return checked(precise.Pow(x, y))
}

func checked(x float64) (operand, error) {
	if math.IsNaN(x) {
		return operand{}, errDomain
	}
	return floatOperand(x), nil
}

// smallArithmetic does the common cases, which cannot overflow.
func smallArithmetic(symbol string, a, b int64) (int64, bool) {
	if a != int64(int32(a)) || b != int64(int32(b)) {
		return 0, false
	}
	switch {
	case symbol == "+":
		return a + b, true
	case symbol == "-":
		return a - b, true
	case symbol == "*":
		return a * b, true
	case symbol == "/" && a >= 0 && b > 0:
		return a / b, true
	case symbol == "%" && a >= 0 && b > 0:
		return a % b, true
	}
	return 0, false
}

func bigArithmetic(symbol string, a, b *big.Int) (operand, error) {
	z := new(big.Int)
	switch symbol {
	case "+":
		z.Add(a, b)
	case "-":
		z.Sub(a, b)
	case "*":
		z.Mul(a, b)
	case "&":
		z.And(a, b)
	case "|":
		z.Or(a, b)
	case "^":
		z.Xor(a, b)
	case "/", "%":
		return divide(symbol, a, b)
	case "**":
		return power(a, b)
	default:
		return shift(symbol, a, b)
	}
	return bigOperand(z)
}

// divide rounds down, so the remainder has the sign of the divisor.
func divide(symbol string, a, b *big.Int) (operand, error) {
	if b.Sign() == 0 {
		return operand{}, errDivideByZero
	}
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	if remainder.Sign() == -b.Sign() {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, b)
	}
	if symbol == "/" {
		return bigOperand(quotient)
	}
	return bigOperand(remainder)
}

func power(a, b *big.Int) (operand, error) {
	switch {
	case a.Sign() == 0 && b.Sign() < 0:
		return operand{}, errors.New("exponentiation of zero by negative power")
	case a.BitLen() <= 1: // -1, 0 or 1
		return bigOperand(new(big.Int).Exp(a, new(big.Int).Abs(b), nil))
	case b.Sign() < 0:
		return intOperand(0), nil
	case b.BitLen() > 20 || int(b.Int64())*(a.BitLen()-1) > maxIntegerBits:
		return operand{}, errHugeInt
	}
	return bigOperand(new(big.Int).Exp(a, b, nil))
}

func shift(symbol string, a, b *big.Int) (operand, error) {
	places := uint(maxIntegerBits + 1)
	if b.Sign() < 0 {
		return operand{}, errors.New("negative shift argument")
	} else if b.IsInt64() {
		places = min(places, uint(b.Int64()))
	}
	if symbol == "<<" {
		return bigOperand(new(big.Int).Lsh(a, places))
	}
	return bigOperand(new(big.Int).Rsh(a, places))
}
