package document

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"manetsim/world"
)

// Decode reads a value, which has the given path, into what target points to. Fields that the document
// does not mention keep their values. A field of type *Value receives its part of the document as it is.
func Decode(v *Value, path string, target any) error {
	into := reflect.ValueOf(target).Elem()
	err := decode(v, path, into, "")
	if unknown, ok := errors.AsType[*unknownKeyError](err); ok {
		return unknown.explain(path, into)
	}
	return err
}

func decode(v *Value, path string, target reflect.Value, tag reflect.StructTag) error {
	switch t := target.Type(); {
	case t == reflect.TypeFor[*Value]():
		target.Set(reflect.ValueOf(v))
		return nil
	case tag.Get("inline") != "" && v.Kind != Table:
		return v.Errorf(path, "must be a table, not %v", v.Kind)
	case tag.Get("inline") != "":
		target.SetString(v.String())
		return nil
	case isScalar(t):
		return decodeScalar(v, path, target, tag)
	case isTable(t):
		return decodeTable(v, path, target)
	case t.Kind() == reflect.Pointer:
		// The old value may be shared with a preset, so it must not be changed.
		target.Set(reflect.New(t.Elem()))
		setDefaults(target.Elem())
		return decode(v, path, target.Elem(), tag)
	}
	return decodeList(v, path, target, tag)
}

// decodeList reads a slice, an array, or a world.Vec as [x, y].
func decodeList(v *Value, path string, target reflect.Value, tag reflect.StructTag) error {
	item := target.Index
	switch {
	case target.Type() == reflect.TypeFor[world.Vec]():
		item = target.Field
		if v.Kind != List || len(v.Items) != 2 {
			return v.Errorf(path, "must be two numbers, like [750, 150]")
		}
	case v.Kind == Table:
		return v.Errorf(path, "must be a list; for a list of tables write [[%s]] with double brackets", path)
	case v.Kind != List:
		return v.Errorf(path, "must be a list, not %v", v.Kind)
	case target.Kind() == reflect.Slice:
		target.Set(reflect.MakeSlice(target.Type(), len(v.Items), len(v.Items)))
	case target.Len() != len(v.Items):
		return v.Errorf(path, "must be a list of %d items, not of %d", target.Len(), len(v.Items))
	}
	for i, value := range v.Items {
		setDefaults(item(i))
		if err := decode(value, join(path, strconv.Itoa(i)), item(i), tag); err != nil {
			return err
		}
	}
	return nil
}

func decodeTable(v *Value, path string, target reflect.Value) error {
	fields := fieldsOf(target)
	if v.Kind != Table {
		return v.Errorf(path, "must be a table, not %v%s", v.Kind, howToWriteTable(v, path, fields))
	}
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	for i, key := range v.Keys {
		if !slices.Contains(keys, strings.ToLower(key)) {
			return refuseKey(v.Items[i], path, target, key, keys)
		}
	}
	v, err := applyExclusions(v, path, fields)
	if err != nil {
		return err
	}
	selected := selector(fields)
	if selected != nil {
		if err := decodeField(v, path, *selected, selected); err != nil {
			return err
		}
	}
	for _, f := range fields {
		if err := decodeField(v, path, f, selected); err != nil {
			return err
		}
	}
	if validator, ok := target.Addr().Interface().(interface{ Validate() error }); ok {
		if err := validator.Validate(); err != nil {
			return v.Locate(path, err)
		}
	}
	return nil
}

// refuseKey returns the error for a key that a table does not have.
func refuseKey(v *Value, path string, table reflect.Value, key string, keys []string) error {
	if explainer, ok := table.Addr().Interface().(interface{ WhyNot(key string) string }); ok {
		if reason := explainer.WhyNot(strings.ToLower(key)); reason != "" {
			return v.Errorf(join(path, key), "%s", reason)
		}
	}
	return &unknownKeyError{origin: v.Origin, table: path, key: key, choices: keys}
}

// howToWriteTable returns the end of the message for a value that should have been a table.
func howToWriteTable(v *Value, path string, fields []field) string {
	key := path[strings.LastIndexByte(path, '.')+1:]
	_, err := strconv.Atoi(key)
	switch isItem, selected := err == nil, selector(fields); {
	case isItem:
		return ""
	case v.listsTables():
		return fmt.Sprintf("; write [%s] with single brackets", path)
	case v.Kind == Text && selected != nil:
		return fmt.Sprintf("; write %s = { %s = %.40q }", key, selected.key, v.Text)
	}
	return ""
}

func decodeField(table *Value, path string, f field, selected *field) error {
	given := table.Child(f.key)
	switch {
	case given != nil && f.belongs(selected):
		return decode(given, join(path, f.key), f.value, f.tag)
	case given != nil:
		key, value := f.decidingKey(selected)
		if !overrules(table.Child(key), given) && (selected == nil || f.tag.Get("when") == "" || !overrules(table.Child(selected.key), given)) {
			return given.Errorf(join(path, f.key), "has no meaning when %s is %q, only for %s", key, value, f.modelsText())
		}
	case f.tag.Get("required") != "" && f.belongs(selected):
		return table.Errorf(join(path, f.key), "is missing")
	}
	return nil
}

// overrules reports whether a comes from a change such as --set and b from the file. If the two conflict, b is dropped.
func overrules(a, b *Value) bool { return a != nil && a.overrides && !b.overrides }

// applyExclusions returns the table without the keys that a change overrules, and clears the defaults
// that a given key replaces.
func applyExclusions(table *Value, path string, fields []field) (*Value, error) {
	for _, f := range fields {
		for _, key := range tagList(f.tag, "excludes") {
			switch own, other := table.Child(f.key), table.Child(key); {
			case own == nil || other == nil:
			case overrules(own, other):
				table = table.Without(key)
			case overrules(other, own):
				table = table.Without(f.key)
			default:
				return nil, other.Errorf(join(path, key), "cannot be given together with %s", f.key)
			}
		}
	}
	for _, f := range fields {
		excluded := tagList(f.tag, "excludes")
		if excluded == nil || table.Child(f.key) == nil {
			continue
		}
		for _, other := range fields {
			if other.value.Kind() == reflect.Pointer && slices.Contains(excluded, other.key) {
				other.value.SetZero()
			}
		}
	}
	return table, nil
}
