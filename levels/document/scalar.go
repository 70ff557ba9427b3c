package document

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

func decodeScalar(v *Value, path string, target reflect.Value, tag reflect.StructTag) error {
	err := checkKind(v, target)
	if err == nil {
		err = parseScalar(v.Text, target)
	}
	if err == nil {
		err = checkChoice(target, tagList(tag, "oneof"))
	}
	if err == nil {
		err = checkBounds(v.Text, target, tag)
	}
	if err != nil {
		return v.Errorf(path, "%v", err)
	}
	return nil
}

func checkKind(v *Value, target reflect.Value) error {
	want := Number
	_, parsesText := target.Addr().Interface().(encoding.TextUnmarshaler)
	switch {
	case parsesText && (v.Kind == Text || v.Kind == Number):
		return nil
	case parsesText:
		return fmt.Errorf("must be a number or text, not %v", v.Kind)
	case target.Kind() == reflect.Bool:
		want = Bool
	case target.Kind() == reflect.String && v.Kind > List && v.overrides:
		// A flag has no quotes to tell text from a number.
		return nil
	case target.Kind() == reflect.String:
		want = Text
	}
	if v.Kind == want {
		return nil
	}
	if _, err := strconv.ParseFloat(strings.TrimRight(v.Text, " /abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"), 64); v.Kind == Text && want == Number && err == nil {
		return fmt.Errorf("must be a number, not the text %q; write it without quotes and without a unit", v.Text)
	}
	if v.Kind == Text {
		return fmt.Errorf("must be %v, not the text %q", want, v.Text)
	}
	return fmt.Errorf("must be %v, not %v", want, v.Kind)
}

func parseScalar(text string, target reflect.Value) error {
	if u, ok := target.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return u.UnmarshalText([]byte(text))
	}
	switch target.Kind() {
	case reflect.String:
		target.SetString(text)
	case reflect.Bool:
		target.SetBool(text == "true")
	case reflect.Uint64:
		whole, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return fmt.Errorf("must be a whole number from 0 up, not %s", text)
		}
		target.SetUint(whole)
	default:
		return parseNumber(text, target)
	}
	return nil
}

func parseNumber(text string, target reflect.Value) error {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Errorf("must be a finite number, not %s", text)
	case target.CanFloat():
		target.SetFloat(x)
	case !target.CanInt():
		return errors.New("has a type that a file cannot set: " + target.Type().String())
	case x != math.Trunc(x):
		return fmt.Errorf("must be a whole number, not %s", text)
	case math.Abs(x) > 1<<53 || target.OverflowInt(int64(x)):
		return fmt.Errorf("%s is too large", text)
	default:
		target.SetInt(int64(x))
	}
	return nil
}

func checkChoice(target reflect.Value, choices []string) error {
	if choices == nil {
		return nil
	}
	for _, choice := range choices {
		if strings.EqualFold(choice, strings.TrimSpace(target.String())) {
			target.SetString(choice)
			return nil
		}
	}
	return fmt.Errorf("%q is unknown%s", target.String(), Suggest(target.String(), choices))
}

func checkBounds(text string, target reflect.Value, tag reflect.StructTag) error {
	for _, name := range [...]string{"min", "above", "max"} {
		bound := tag.Get(name)
		if bound == "" {
			continue
		}
		parsed := reflect.New(target.Type()).Elem()
		if err := parseScalar(bound, parsed); err != nil {
			return fmt.Errorf("its %s tag is wrong: %w", name, err)
		}
		limit, _ := extent(parsed)
		switch low, high := extent(target); {
		case name == "min" && low < limit:
			return fmt.Errorf("must be at least %s, not %s", plain(bound), text)
		case name == "above" && low <= limit:
			return fmt.Errorf("must be above %s, not %s", plain(bound), text)
		case name == "max" && high > limit:
			return fmt.Errorf("must be at most %s, not %s", plain(bound), text)
		}
	}
	return nil
}

// plain writes a bound such as 2e6 out in digits.
func plain(bound string) string {
	if x, err := strconv.ParseFloat(bound, 64); err == nil {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return bound
}

// extent returns a number twice, or the two ends of a distribution.
func extent(v reflect.Value) (low, high float64) {
	switch {
	case v.CanInt():
		return float64(v.Int()), float64(v.Int())
	case v.CanUint():
		return float64(v.Uint()), float64(v.Uint())
	case v.CanFloat():
		return v.Float(), v.Float()
	}
	ends := v.MethodByName("Bounds").Call(nil)
	low, _ = extent(ends[0])
	high, _ = extent(ends[1])
	return low, high
}
