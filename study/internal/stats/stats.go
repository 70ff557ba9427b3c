// Package stats estimates means, differences, ratios and slopes from samples that are paired by seed.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Sample has one value for each seed. NaN is a value that is missing.
type Sample []float64

// Estimate is a value with its 95% interval. With no data the value is NaN. An end that the data
// do not fix, as with one seed, is infinite.
type Estimate struct {
	Value, Low, High float64
	Seeds            int
}

// Bounded reports whether the interval has both ends.
func (e Estimate) Bounded() bool { return !math.IsInf(e.Low, 0) && !math.IsInf(e.High, 0) }

func unbounded(value float64, seeds int) Estimate {
	return Estimate{value, math.Inf(-1), math.Inf(1), seeds}
}

// critical is the two-sided 95% point of Student's t for a number of seeds.
func critical(seeds int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(seeds - 1)}.Quantile(0.975)
}

func (s Sample) present() Sample { return slices.DeleteFunc(slices.Clone(s), math.IsNaN) }

// average sums from the first value, so that equal values give exactly that value and no spread.
func (s Sample) average() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	sum := 0.0
	for _, x := range s {
		sum += x - s[0]
	}
	return s[0] + sum/float64(len(s))
}

func covariance(a, b Sample) float64 {
	if len(a) < 2 {
		return math.NaN()
	}
	sum, meanA, meanB := 0.0, a.average(), b.average()
	for i := range a {
		sum += float64((a[i] - meanA) * (b[i] - meanB))
	}
	return sum / float64(len(a)-1)
}

// Deviation returns the sample standard deviation, or NaN for fewer than two values.
func (s Sample) Deviation() float64 {
	s = s.present()
	return math.Sqrt(covariance(s, s))
}

// Mean returns the mean with its t interval.
func (s Sample) Mean() Estimate {
	s = s.present()
	mean := s.average()
	if len(s) < 2 {
		return unbounded(mean, len(s))
	}
	half := float64(critical(len(s)) * math.Sqrt(covariance(s, s)/float64(len(s))))
	return Estimate{mean, mean - half, mean + half, len(s)}
}

// Minus returns the differences seed by seed.
func (s Sample) Minus(other Sample) Sample {
	differences := make(Sample, len(s))
	for i := range s {
		differences[i] = s[i] - other[i]
	}
	return differences
}

// Unpaired returns the mean of a minus that of b for samples that share no seeds, with Welch's
// interval. A single b counts as exact.
func Unpaired(a, b Sample) Estimate {
	a, b = a.present(), b.present()
	difference := a.average() - b.average()
	if len(a) < 2 || len(b) == 0 {
		return unbounded(difference, len(a))
	}
	variance, freedom := covariance(a, a)/float64(len(a)), float64(len(a)-1)
	if len(b) > 1 && covariance(b, b) > 0 {
		ofA, ofB := variance, covariance(b, b)/float64(len(b))
		variance = ofA + ofB
		freedom = variance * variance / (ofA*ofA/freedom + ofB*ofB/float64(len(b)-1))
	}
	half := float64(distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(variance))
	return Estimate{difference, difference - half, difference + half, len(a)}
}

// pairs keeps the seeds that both samples have.
func pairs(a, b Sample) (keptA, keptB Sample) {
	for i := range a {
		if !math.IsNaN(a[i]) && !math.IsNaN(b[i]) {
			keptA, keptB = append(keptA, a[i]), append(keptB, b[i])
		}
	}
	return keptA, keptB
}

// Ratio returns the ratio of two means with Fieller's interval for paired samples (Fieller, "Some
// problems in interval estimation", 1954): every r for which the t interval of a - r b holds zero.
func Ratio(a, b Sample) Estimate {
	a, b = pairs(a, b)
	n, meanB := float64(len(a)), b.average()
	ratio := a.average() / meanB
	if meanB == 0 {
		ratio = math.NaN()
	}
	if len(a) < 2 || meanB == 0 {
		return unbounded(ratio, len(a))
	}
	// The quadratic is solved for the distance from the ratio, which loses no digits when the spread is small.
	residuals := make(Sample, len(a))
	for i := range a {
		residuals[i] = a[i] - float64(ratio*b[i])
	}
	k := critical(len(a)) * critical(len(a)) / n
	square := float64(meanB*meanB) - float64(k*covariance(b, b))
	linear, constant := float64(k*covariance(residuals, b)), float64(k*covariance(residuals, residuals))
	root := math.Sqrt(float64(linear*linear) + float64(square*constant))
	e := unbounded(ratio, len(a))
	switch {
	case square <= 0 && slices.Min(b) < 0, math.IsNaN(root):
	case constant == 0:
		e.Low, e.High = ratio, ratio
	default:
		// A divisor that cannot be negative, but may be near zero, leaves one end open.
		if root > linear {
			e.Low = ratio - constant/(root-linear)
		}
		if root > -linear {
			e.High = ratio + constant/(root+linear)
		}
	}
	return e
}

// Over returns a sample whose mean is the ratio of the two means and whose spread is that ratio's,
// to first order (the delta method). Unlike an Estimate, it can be compared further, seed by seed.
func (s Sample) Over(divisor Sample) Sample {
	a, b := pairs(s, divisor)
	meanB := b.average()
	if meanB == 0 {
		meanB = math.NaN()
	}
	ratio, result := a.average()/meanB, make(Sample, len(s))
	for i := range s {
		result[i] = ratio + (s[i]-float64(ratio*divisor[i]))/meanB
	}
	return result
}

// Average returns, for each seed, the mean of several samples. A seed that any of them lacks is missing.
func Average(samples []Sample) Sample {
	result, column := make(Sample, len(samples[0])), make(Sample, len(samples))
	for seed := range result {
		for i, sample := range samples {
			column[i] = sample[seed]
		}
		result[seed] = column.average()
	}
	return result
}

// Slopes returns, for each seed, the least-squares slope of samples taken at the positions x.
func Slopes(x []float64, samples []Sample) Sample {
	result, column := make(Sample, len(samples[0])), make(Sample, len(samples))
	for seed := range result {
		for i, sample := range samples {
			column[i] = sample[seed]
		}
		result[seed] = covariance(x, column) / covariance(x, x)
	}
	return result
}
