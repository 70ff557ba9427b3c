package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"manetsim/levels"
	"manetsim/netstack"
)

// Cell is one combination: a point of every axis. It is run once for each seed.
type Cell struct {
	At []int // its point on each axis

	base levels.Source
}

func apply(source levels.Source, changes []change) (_ levels.Source, err error) {
	for _, c := range changes {
		if source, err = source.With(c.key, c.value); err != nil {
			break
		}
	}
	return source, err
}

// Level resolves a cell's level. None is kept, because imported movement can make each one large.
func (p *Plan) Level(cell Cell, protocols netstack.Protocols) (*levels.Level, error) {
	source, err := p.source(cell)
	if err != nil {
		return nil, err
	}
	return source.Resolve(protocols)
}

// LevelOfSeed resolves a cell's level under another seed. Only a script's differs in more than that.
func (p *Plan) LevelOfSeed(cell Cell, seed uint64, protocols netstack.Protocols) (*levels.Level, error) {
	source, err := p.source(cell)
	if err == nil {
		source, err = source.Set(fmt.Sprint("seed=", seed))
	}
	if err != nil {
		return nil, err
	}
	return source.Resolve(protocols)
}

func (p *Plan) source(cell Cell) (levels.Source, error) {
	var changes []change
	for axis, point := range cell.At {
		changes = append(changes, p.Axes[axis].Points[point].changes...)
	}
	return apply(cell.base, changes)
}

// IsScript reports whether the cell's level comes from an ns-2 script.
func (c Cell) IsScript() bool { return c.base.IsScript() }

// Selection returns the selection of this cell alone.
func (c Cell) Selection() Selection {
	s := make(Selection, len(c.At))
	for axis := range s {
		s[axis] = c.At[axis : axis+1 : axis+1]
	}
	return s
}

func (r *reader) readCells() error {
	base, err := r.readLevel()
	if err == nil {
		base, err = apply(base, changesIn(r.file.Set, ""))
	}
	if err != nil {
		return err
	}
	combinations := 1.0
	for _, axis := range r.Axes {
		combinations *= float64(len(axis.Points))
	}
	if combinations > maxCells || combinations*float64(r.Seeds) > MaxRuns {
		return r.root.Errorf("", "%.0f combinations with %d seeds each are too many; the limits are %d combinations and %d runs", combinations, r.Seeds, maxCells, MaxRuns)
	}
	r.cellAt = make([]int, int(combinations))
	for i, v := range items(r.file.Skip) {
		skipped, err := r.selection(v, fmt.Sprintf("skip.%d", i))
		if err != nil {
			return err
		}
		for _, index := range r.combinations(r.All().With(skipped)) {
			r.cellAt[index] = -1
		}
	}
	for index, s := range r.All().Split() {
		if r.cellAt[index] == 0 {
			r.cellAt[index] = len(r.Cells)
			r.Cells = append(r.Cells, Cell{At: slices.Concat(s...), base: base})
		}
	}
	if len(r.Cells) == 0 {
		return r.file.Skip.Errorf("skip", "leaves nothing to run, because it skips every combination")
	}
	return nil
}

// combinations returns the indices in cellAt of a selection.
func (p *Plan) combinations(s Selection) []int {
	indices := []int{0}
	for axis, points := range s {
		next := make([]int, 0, len(indices)*len(points))
		for _, index := range indices {
			for _, point := range points {
				next = append(next, index*len(p.Axes[axis].Points)+point)
			}
		}
		indices = next
	}
	return indices
}

// CellsIn returns the indices of the cells that a selection holds.
func (p *Plan) CellsIn(s Selection) (cells []int) {
	for _, index := range p.combinations(s) {
		if p.cellAt[index] >= 0 {
			cells = append(cells, p.cellAt[index])
		}
	}
	return cells
}

func (r *reader) checkCells(ctx context.Context) error {
	for _, cell := range r.Cells {
		level, err := r.Level(cell, r.protocols)
		if err == nil {
			if err = r.Kind.Check(ctx, level); err != nil {
				err = r.root.Errorf("", "%v", err)
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		err = cmp.Or(err, r.checkOverlap(cell))
		if err == nil && level.Seed > math.MaxInt64-uint64(r.Seeds) {
			err = r.root.Errorf("seeds", "%d cannot be counted up from the level's seed, %d, because the last seed would be too large", r.Seeds, level.Seed)
		}
		if err != nil && len(cell.At) > 0 {
			return fmt.Errorf("%w (with %s)", err, r.Describe(cell.Selection()))
		} else if err != nil {
			return err
		}
	}
	return nil
}

// checkOverlap refuses an axis that undoes an earlier one, whose points would then all be the same.
func (r *reader) checkOverlap(cell Cell) error {
	for later, point := range cell.At {
		for _, c := range r.Axes[later].Points[point].changes {
			replaced := func(old change) bool {
				return strings.HasPrefix(strings.ToLower(old.key)+".", strings.ToLower(c.key)+".")
			}
			for earlier, axis := range r.Axes[:later] {
				if old := axis.Points[cell.At[earlier]].changes; len(old) > 0 && !slices.ContainsFunc(old, func(o change) bool { return !replaced(o) }) {
					return c.value.Errorf(c.key, "replaces all that the axis %s sets, so that axis would have no effect", axis.Name)
				}
			}
		}
	}
	return nil
}
