package predictors

import "manetsim/world"

// Estimating says how breaks are predicted from what nodes know of their own movement.
type Estimating struct {
	Predictor   Name       `toml:"predictor" doc:"The predictor of link breaks. It is let, constant-velocity, constant-acceleration, kalman, perfect, or lib:NAME for the one that --predictor-lib loads"`
	FixInterval world.Time `toml:"fix_interval" min:"10ms" max:"100000s" doc:"The time between GPS fixes. The predictor let reads the current movement at each use, and keeps only the GPS error for this long"`
	FixDelay    world.Time `toml:"fix_delay" min:"0s" max:"100000s" doc:"How long a fix takes to reach the nodes that predict with it. If this is above 0, let also uses the latest fix that has arrived"`
	Sensing

	// Library is the one that the user has loaded, if any. No file can set it.
	Library *Library
}

// DefaultEstimating is Link Expiration Time on exact positions.
func DefaultEstimating() Estimating {
	return Estimating{Predictor: LET, FixInterval: world.Second, Sensing: defaultSensing()}
}

// Validate reports a predictor that is unknown or is not loaded.
func (c *Estimating) Validate() error {
	if err := c.Predictor.among(LET, ConstantVelocity, ConstantAcceleration, Kalman, Perfect); err != nil {
		return err
	}
	if c.Predictor == Perfect && c.FixDelay > 0 {
		return world.BadSetting("fix_delay", "has no meaning for the perfect predictor, which reads no fixes")
	}
	return c.Library.provides(c.Predictor)
}

// NewBreaks returns the predictor of a configuration that has passed Validate. The lookahead bounds
// the oracle, and the search along a forecast that is not a straight line.
func (c *Estimating) NewBreaks(w *world.World, space *world.Space, reach world.Metres, lookahead world.Time) Breaks {
	return c.NewBreaksWith(w, space, sameRange(reach), lookahead)
}

// NewBreaksWith is NewBreaks for links whose ranges differ.
func (c *Estimating) NewBreaksWith(w *world.World, space *world.Space, ranges Ranges, lookahead world.Time) Breaks {
	if c.Predictor == Perfect {
		return NewOracleWith(space, ranges, lookahead)
	}
	e := &estimator{config: c, world: w, space: space, ranges: ranges, lookahead: lookahead}
	var timer *world.Timer
	timer = w.NewTimer(func() {
		for node, f := range e.nodes {
			if f != nil && f.taken < w.Now() {
				e.fix(world.Entity(node))
			}
		}
		timer.After(c.FixInterval)
	})
	timer.After(c.FixInterval)
	return e
}

// estimator predicts breaks from fixes.
type estimator struct {
	config    *Estimating
	world     *world.World
	space     *world.Space
	ranges    Ranges
	lookahead world.Time
	nodes     []*trackedNode // nil until followed
}

type trackedNode struct {
	tracker Tracker       // nil for LET
	line    linearTracker // the tracker again, if it is one
	taken   world.Time    // when the latest fix was taken
	fixed   world.Time    // when the latest fix that has arrived was taken
	err     Motion        // of the latest fix
	random  world.Stream
}

func (e *estimator) Follow(node world.Entity) {
	for len(e.nodes) <= int(node) {
		e.nodes = append(e.nodes, nil)
	}
	if e.nodes[node] == nil {
		e.nodes[node] = &trackedNode{random: errorStream(e.world, node)}
	}
	f := e.nodes[node]
	f.tracker = newTracker(e.config.Predictor, &e.config.Sensing, e.config.Library)
	if f.tracker == nil && e.config.FixDelay > 0 {
		f.tracker = &constantVelocity{}
	}
	f.line, _ = f.tracker.(linearTracker)
	f.observe(e.space.Now(), e.takeFix(node)) // the first fix has no delay, or nothing would be known
}

// Moved does nothing: the next fix shows it.
func (*estimator) Moved(world.Entity) {}

// fix takes a fix of a node, which arrives FixDelay later.
func (e *estimator) fix(node world.Entity) {
	f, now, motion := e.nodes[node], e.space.Now(), e.takeFix(node)
	if e.config.FixDelay == 0 {
		f.observe(now, motion)
		return
	}
	e.world.NewTimer(func() {
		if now > f.fixed { // unless the tracking has started again since then
			f.observe(now, motion)
		}
	}).After(e.config.FixDelay)
}

func (e *estimator) takeFix(node world.Entity) Motion {
	f := e.nodes[node]
	f.taken, f.err = e.space.Now(), e.config.drawError(&f.random)
	return motionOf(e.space, node).add(f.err)
}

func (f *trackedNode) observe(taken world.Time, fix Motion) {
	f.fixed = taken
	if f.tracker != nil {
		f.tracker.Observe(taken, fix)
	}
}

// motion returns how a node is thought to move now, if it is thought to move in a straight line.
func (e *estimator) motion(node world.Entity) (_ Motion, isStraight bool) {
	switch f := e.nodes[node]; {
	case f.tracker == nil:
		return motionOf(e.space, node).add(f.err), true
	case f.line != nil:
		m := f.line.estimate()
		return Motion{m.after(e.space.Now() - f.fixed), m.Velocity}, true
	}
	return Motion{}, false
}

// position returns where a node is expected some time from now.
func (e *estimator) position(node world.Entity, ahead world.Time) world.Vec {
	if m, isStraight := e.motion(node); isStraight {
		return m.after(ahead)
	}
	f := e.nodes[node]
	return f.tracker.Forecast(e.space.Now() - f.fixed + ahead)
}

func (e *estimator) Break(a, b world.Entity) world.Time {
	if motionA, isStraight := e.motion(a); isStraight {
		motionB, _ := e.motion(b)
		return later(e.space.Now(), LinkExpiration(motionA, motionB, e.ranges(a, b)))
	}
	offset := func(ahead world.Time) world.Vec { return e.position(b, ahead).Sub(e.position(a, ahead)) }
	return later(e.space.Now(), searchExit(offset, e.ranges(a, b), e.lookahead))
}

// searchExit returns how long a curve stays within reach. It doubles the time until the curve is out of
// reach, and then bisects down to one second. Within that second it treats the curve as straight.
func searchExit(offset func(ahead world.Time) world.Vec, reach world.Metres, lookahead world.Time) world.Time {
	inside, outside := world.Time(0), world.Second
	if beyond(offset(inside), reach) {
		return 0
	}
	for ; !beyond(offset(outside), reach); inside, outside = outside, 2*outside {
		if outside >= lookahead {
			return world.Never
		}
	}
	for outside-inside > world.Second {
		if middle := (inside + outside) / 2; beyond(offset(middle), reach) {
			outside = middle
		} else {
			inside = middle
		}
	}
	from := offset(inside)
	return inside + min(exitAfter(from, offset(outside).Sub(from), reach), world.Second)
}

func (e *estimator) Path(node world.Entity, span world.Time) []world.Vec {
	const pieces = 16
	path := make([]world.Vec, pieces+1)
	for i := range path {
		path[i] = e.position(node, span*world.Time(i)/pieces)
	}
	return path
}
