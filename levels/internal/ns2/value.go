package ns2

import (
	"slices"
	"strconv"
	"strings"

	"manetsim/levels/document"
	"manetsim/world"
)

// Entry is a key of a level, which may be a dotted path, with its value.
type Entry struct {
	Key   string
	Value *document.Value
}

// Text returns a text of a level.
func Text(text string) *document.Value { return &document.Value{Kind: document.Text, Text: text} }

// Time returns a time of a level.
func Time(t world.Time) *document.Value { return Text(t.String()) }

// Number returns a number of a level.
func Number(x float64) *document.Value {
	if x == float64(int32(x)) {
		return &document.Value{Kind: document.Number, Text: strconv.Itoa(int(x))}
	}
	return &document.Value{Kind: document.Number, Text: strconv.FormatFloat(x, 'g', -1, 64)}
}

func boolean(b bool) *document.Value {
	return &document.Value{Kind: document.Bool, Text: strconv.FormatBool(b)}
}

func seconds(s float64) *document.Value { return Time(world.Seconds(s)) }

func point(p world.Vec) *document.Value { return List(Number(p.X), Number(p.Y)) }

// List returns a list of a level.
func List(items ...*document.Value) *document.Value {
	return &document.Value{Kind: document.List, Items: items}
}

// Table returns a table of a level. It leaves out empty lists.
func Table(entries ...Entry) *document.Value {
	root := &document.Value{Kind: document.Table}
	for _, e := range entries {
		if e.Value.Kind == document.List && len(e.Value.Items) == 0 {
			continue
		}
		table, keys := root, strings.Split(e.Key, ".")
		for i, key := range keys {
			child := table.Child(key)
			if child == nil {
				child = e.Value
				if i < len(keys)-1 {
					child = &document.Value{Kind: document.Table}
				}
				table.Keys, table.Items = append(table.Keys, key), append(table.Items, child)
			}
			table = child
		}
	}
	return root
}

// Locate gives an origin to all parts of a value that have none, so that the level's errors name the script's line.
func Locate(v *document.Value, origin document.Origin) *document.Value {
	if v.Origin.Source == "" {
		v.Origin = origin
	}
	for _, item := range v.Items {
		Locate(item, v.Origin)
	}
	return v
}

// differing returns the entries that are not among some others with the same value.
func differing(entries, others []Entry) []Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool {
		return slices.ContainsFunc(others, func(other Entry) bool { return other.Key == e.Key && other.Value.Text == e.Value.Text })
	})
}
