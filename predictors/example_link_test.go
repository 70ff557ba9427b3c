package predictors_test

import (
	"fmt"

	"manetsim/predictors"
	"manetsim/world"
)

// Two nodes are 100 m apart and move away from each other at 15 m/s. They have 150 m to go before
// they are out of a range of 250 m.
func ExampleLinkExpiration() {
	a := predictors.Motion{Position: world.Vec{X: 0}, Velocity: world.Vec{X: -5}}
	b := predictors.Motion{Position: world.Vec{X: 100}, Velocity: world.Vec{X: 10}}
	fmt.Printf("the link lasts %.1f s\n", predictors.LinkExpiration(a, b, 250).Seconds())
	// Output: the link lasts 10.0 s
}
