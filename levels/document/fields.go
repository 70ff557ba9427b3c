package document

import (
	"encoding"
	"reflect"
	"slices"
	"strings"

	"manetsim/world"
)

// field is one key of a struct.
type field struct {
	key   string
	tag   reflect.StructTag
	value reflect.Value
	other reflect.Value // the key that an `or` or `when` tag names
}

// fieldsOf lists a struct's keys, with those of the structs that it embeds.
func fieldsOf(v reflect.Value) (fields []field) {
	for info, value := range v.Fields() {
		switch key := info.Tag.Get("toml"); {
		case key != "":
			fields = append(fields, field{key: key, tag: info.Tag, value: value})
		case info.Anonymous && value.Kind() == reflect.Struct:
			fields = append(fields, fieldsOf(value)...)
		}
	}
	for i, f := range fields {
		if key, _, has := strings.Cut(f.tag.Get("or")+f.tag.Get("when"), "="); has {
			fields[i].other = fields[slices.IndexFunc(fields, func(g field) bool { return g.key == key })].value
		}
	}
	return fields
}

func tagList(tag reflect.StructTag, name string) []string {
	if text := tag.Get(name); text != "" {
		return strings.Split(text, ",")
	}
	return nil
}

// selector returns the field that picks the struct's model, or nil.
func selector(fields []field) *field {
	if i := slices.IndexFunc(fields, func(f field) bool { return f.tag.Get("selects") != "" }); i >= 0 {
		return &fields[i]
	}
	return nil
}

// belongs reports whether a field has a meaning under the model that is selected, or by its `or`
// tag, whose key must come before it.
func (f field) belongs(selected *field) bool {
	if _, wanted, has := strings.Cut(f.tag.Get("when"), "="); has {
		return f.other.String() == wanted
	}
	models := tagList(f.tag, "for")
	_, wanted, hasOr := strings.Cut(f.tag.Get("or"), "=")
	return models == nil || slices.Contains(models, selected.value.String()) || hasOr && f.other.String() == wanted
}

// decidingKey returns the key and the value on which it depends whether a field belongs.
func (f field) decidingKey(selected *field) (key, value string) {
	if key, _, has := strings.Cut(f.tag.Get("when"), "="); has {
		return key, f.other.String()
	}
	return selected.key, selected.value.String()
}

// modelsText says in words for which models a field has a meaning.
func (f field) modelsText() string {
	if _, wanted, has := strings.Cut(f.tag.Get("when"), "="); has {
		return wanted
	}
	text := strings.Join(tagList(f.tag, "for"), ", ")
	if key, wanted, has := strings.Cut(f.tag.Get("or"), "="); has {
		text += " or " + key + " = \"" + wanted + "\""
	}
	return text
}

// isScalar reports whether a type is written as one word, number or text.
func isScalar(t reflect.Type) bool {
	if reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		return true
	}
	k := t.Kind()
	return k != reflect.Struct && k != reflect.Slice && k != reflect.Array && k != reflect.Pointer
}

// isTable reports whether a type is written with keys.
func isTable(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !isScalar(t) && t != reflect.TypeFor[world.Vec]()
}

// setDefaults prepares a value that has just been made.
func setDefaults(v reflect.Value) {
	if d, ok := v.Addr().Interface().(interface{ SetDefaults() }); ok {
		d.SetDefaults()
	}
}
