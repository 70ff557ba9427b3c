package document

import (
	"reflect"
	"strings"
)

// Key describes one setting, for listings and reference pages.
type Key struct {
	Path    string // N stands for the index in a list
	Default string // as it would be written; empty if there is none
	Unit    string
	Doc     string // with its choices and the models that it belongs to
	Choices string // the allowed texts with commas between them, or empty
}

// Keys lists the settings of the struct that source points to, with its values as their defaults.
// A table inside a pointer is listed by its own key only, unless it has the tag expand.
func Keys(path string, source any) []Key { return keysOf(path, reflect.ValueOf(source).Elem()) }

func keysOf(path string, v reflect.Value) (keys []Key) {
	for _, f := range fieldsOf(v) {
		t, at := f.value.Type(), join(path, f.key)
		if t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.Slice {
			t = t.Elem()
		}
		switch {
		case isTable(t):
			keys = append(keys, keysOf(at, f.value)...)
		case f.tag.Get("expand") != "":
			item := reflect.New(t.Elem()).Elem()
			setDefaults(item)
			keys = append(append(keys, f.describe(at)), keysOf(at, item)...)
		case t.Kind() == reflect.Slice && isTable(t.Elem()):
			item := reflect.New(t.Elem()).Elem()
			setDefaults(item)
			keys = append(append(keys, f.describe(at)), keysOf(at+".N", item)...)
		case f.tag.Get("doc") != "":
			keys = append(keys, f.describe(at))
		}
	}
	return keys
}

func (f field) describe(path string) Key {
	key := Key{Path: path, Unit: f.tag.Get("unit"), Doc: f.tag.Get("doc"), Choices: f.tag.Get("oneof")}
	t := f.value.Type()
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if u, ok := reflect.Zero(t).Interface().(interface{ Unit() string }); ok && key.Unit == "" {
		key.Unit = u.Unit()
	}
	switch kind := f.value.Kind(); {
	case f.tag.Get("required") != "":
		key.Default = "required"
	case kind != reflect.Slice && (kind != reflect.Pointer || !f.value.IsNil()):
		key.Default = encode(f.value).Text
		if key.Default == "" && kind != reflect.String {
			key.Default = encode(f.value).String()
		}
	}
	if choices := tagList(f.tag, "oneof"); choices != nil {
		key.Doc = strings.Join(choices, ", ") + ". " + key.Doc
	}
	if modelsText := f.modelsText(); modelsText != "" {
		key.Doc += " (" + modelsText + " only)"
	}
	return key
}
