package document

// WithFallback returns a table that also has the keys of another. If both have a key, v's value wins.
// The exception is a value that With put into other: it wins over one that v has from a file.
func (v *Value) WithFallback(other *Value) *Value { return v.merge(other, other.overrides, true) }

// merge copies the values that With has put into other. If all is set, it also copies the keys that v lacks.
// It does not complete a table that v has from a file, because the missing keys may belong to another model.
func (v *Value) merge(other *Value, changed, all bool) *Value {
	merged := v.Without()
	for i, key := range other.Keys {
		theirs := *other.Items[i]
		theirs.overrides = theirs.overrides || changed
		switch at := merged.index(key); {
		case at < 0 && (all || theirs.overrides):
			merged.add(key, &theirs)
		case at < 0 && theirs.Kind == Table:
			if part := new(Value).merge(&theirs, false, false); len(part.Keys) > 0 {
				part.Origin = theirs.Origin
				merged.add(key, part)
			}
		case at < 0 || merged.Items[at].overrides:
		case theirs.overrides:
			merged.Items[at] = &theirs
		case theirs.Kind == Table && merged.Items[at].Kind == Table:
			merged.Items[at] = merged.Items[at].merge(&theirs, false, false)
		}
	}
	return merged
}
