package foreign

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"manetsim/levels/document"
	"manetsim/world"
	"manetsim/world/portable"
)

// readDegrees returns a longitude as X and a latitude as Y.
func readDegrees(longitude, latitude string) (world.Vec, error) {
	x, errX := readAngle(longitude, "longitude", 180, "E", "W")
	y, errY := readAngle(latitude, "latitude", 90, "N", "S")
	return world.Vec{X: x, Y: y}, cmp.Or(errX, errY)
}

// writtenAngle matches 47.37°, N 47°22.2' and 47° 22' 12" N.
var writtenAngle = regexp.MustCompile(`^([NSEW-]?) ?([\d.]+) ?(?:[°º] ?(?:([0-5]?\d(?:\.\d+)?)['′] ?(?:([0-5]?\d(?:\.\d+)?)(?:"|″|''))?)?)? ?([NSEW]?)$`)

func readAngle(cell, what string, limit float64, positive, negative string) (float64, error) {
	plain := strings.Replace(strings.TrimSpace(cell), ",", ".", 1)
	angle, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		if parts := writtenAngle.FindStringSubmatch(strings.ToUpper(plain)); parts != nil {
			minutes, _ := strconv.ParseFloat(parts[3], 64) // 0 if they are left out
			seconds, _ := strconv.ParseFloat(parts[4], 64)
			angle, err = strconv.ParseFloat(parts[2], 64)
			angle += minutes/60 + seconds/3600
			switch parts[1] + parts[5] {
			case "", positive:
			case "-", negative:
				angle = -angle
			default:
				angle = math.NaN()
			}
		}
	}
	if err != nil || !(math.Abs(angle) <= limit) {
		return 0, fmt.Errorf("%.40q is not a %s in degrees from %g to %g", cell, what, -limit, limit)
	}
	return angle, nil
}

// earthPoint is in metres from the centre of the Earth.
type earthPoint [3]float64

func (p earthPoint) dot(q earthPoint) float64 {
	return float64(p[0]*q[0]) + float64(p[1]*q[1]) + float64(p[2]*q[2])
}

func (p earthPoint) sub(q earthPoint) earthPoint {
	return earthPoint{p[0] - q[0], p[1] - q[1], p[2] - q[2]}
}

// tangentPlane touches the WGS 84 ellipsoid at one point.
type tangentPlane struct{ point, east, north earthPoint }

func planeAt(degrees world.Vec) tangentPlane {
	const equatorRadius, flattening = 6378137, 1 / 298.257223563
	const eccentricitySquared = flattening * (2 - flattening)
	sinLon, cosLon := portable.Sincos(float64(degrees.X * (math.Pi / 180)))
	sinLat, cosLat := portable.Sincos(float64(degrees.Y * (math.Pi / 180)))
	normal := equatorRadius / math.Sqrt(1-float64(eccentricitySquared*sinLat*sinLat))
	return tangentPlane{
		point: earthPoint{float64(normal * cosLat * cosLon), float64(normal * cosLat * sinLon), float64(normal * (1 - eccentricitySquared) * sinLat)},
		east:  earthPoint{-sinLon, cosLon, 0},
		north: earthPoint{-sinLat * cosLon, -sinLat * sinLon, cosLat},
	}
}

// At a distance d from where the plane touches, lengths shrink by up to (d/R)²/2. That is under 0.1%
// up to exactRadius, and 1.2% at widestRadius.
const exactRadius, widestRadius = 280e3, 1000e3 // m

// project turns degrees into metres east and north of the south-west corner of all positions, on
// the plane that touches the Earth in their middle.
func (p *positions) project() error {
	plane := planeAt(p.middle())
	corner, farthest, farthestLine := world.Vec{X: math.Inf(1), Y: math.Inf(1)}, 0.0, 0
	for s := range p.samples() {
		offset := planeAt(s.position).point.sub(plane.point)
		if distance := math.Sqrt(offset.dot(offset)); distance > farthest {
			farthest, farthestLine = distance, s.line
		}
		s.position = world.Vec{X: offset.dot(plane.east), Y: offset.dot(plane.north)}
		corner = world.Vec{X: min(corner.X, s.position.X), Y: min(corner.Y, s.position.Y)}
	}
	origin := document.Origin{Source: p.source, Line: farthestLine}
	if farthest > widestRadius {
		return failAt(origin, "this position is %.0f km from the middle of all positions, and the limit for a flat map is %.0f km; if it is a GPS error, delete it", farthest/1000, widestRadius/1000)
	}
	if farthest > exactRadius {
		p.warnings.add(origin, "this position is %.0f km from the middle of all positions; that far out, the flat map shortens distances by more than 0.1%%", farthest/1000)
	}
	for s := range p.samples() {
		s.position = s.position.Sub(corner)
	}
	return nil
}

// middle averages points in space, because degrees jump at the date line and the poles.
func (p *positions) middle() world.Vec {
	var sum earthPoint
	for s := range p.samples() {
		point := planeAt(s.position).point
		sum = earthPoint{sum[0] + point[0], sum[1] + point[1], sum[2] + point[2]}
	}
	const axisRatioSquared = 0.99330562 // the square of the ratio of the Earth's two radii
	fromAxis := world.Vec{X: sum[0], Y: sum[1]}.Length()
	return world.Vec{X: portable.Atan2(sum[1], sum[0]), Y: portable.Atan2(sum[2], float64(fromAxis*axisRatioSquared))}.Scale(180 / math.Pi)
}
