package watch

import (
	"math"

	"manetsim/entities/metrics"
)

// Series is one quantity over a run. A value is NaN where there was nothing to measure.
type Series struct {
	TimesS, Values []float64
	Overall        float64 // for the run so far
}

// Charts are the quantities that are plotted live.
type Charts struct {
	Delivery    Series // of the packets whose fate was settled, the share delivered
	DelayS      Series
	RoutingLoad Series // transmissions a second
	Alive       Series
}

const maxPoints = 120

// ChartsOf reads a result's timeline, joining samples where there are too many to draw.
func ChartsOf(r *metrics.Result, warmupS float64) Charts {
	c := Charts{
		Delivery: Series{Overall: valueOf(r.PDR)}, DelayS: Series{Overall: valueOf(r.MeanDelayS)},
		RoutingLoad: Series{Overall: quotient(float64(r.RoutingTx), r.SimulatedS-warmupS)}, Alive: Series{Overall: float64(r.NodesAlive)},
	}
	stride, beganS := len(r.Timeline)/maxPoints+1, 0.0
	for end := stride; end <= len(r.Timeline); end += stride {
		var delivered, dropped, routing, delayS float64
		for _, s := range r.Timeline[end-stride : end] {
			delivered, dropped, routing = delivered+float64(s.Delivered), dropped+float64(s.Dropped), routing+float64(s.RoutingTx)
			if s.MeanDelayS != nil {
				delayS += *s.MeanDelayS * float64(s.Delivered)
			}
		}
		last := r.Timeline[end-1]
		c.Delivery.add(last.TimeS, quotient(delivered, delivered+dropped))
		c.DelayS.add(last.TimeS, quotient(delayS, delivered))
		c.RoutingLoad.add(last.TimeS, quotient(routing, last.TimeS-beganS))
		c.Alive.add(last.TimeS, float64(last.NodesAlive))
		beganS = last.TimeS
	}
	return c
}

func (s *Series) add(timeS, value float64) {
	s.TimesS, s.Values = append(s.TimesS, timeS), append(s.Values, value)
}

func quotient(total, count float64) float64 {
	if count <= 0 {
		return math.NaN()
	}
	return total / count
}

func valueOf(mean *float64) float64 {
	if mean == nil {
		return math.NaN()
	}
	return *mean
}
