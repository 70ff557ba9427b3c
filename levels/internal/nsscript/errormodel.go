package nsscript

import (
	"fmt"
	"slices"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
)

// defineErrorModels adds the models that lose whole frames with one chance.
func (s *Session) defineErrorModels() {
	s.defineAction("ErrorModel", "unit", "unit", func(_ *ns2.Object, args []string) error {
		if slices.Contains([]string{"byte", "bit", "time"}, args[0]) { // to ns-2, any other word means packets
			return ns2.Unsupportedf("an ErrorModel whose unit is %s is not supported; use the unit pkt", args[0])
		}
		return nil
	})
	s.defineAction("ErrorModel", "ranvar", "variable", func(_ *ns2.Object, args []string) error {
		if !s.isStandardUniform(s.in.Object(args[0])) {
			return ns2.Unsupported("an ErrorModel's ranvar must be a RandomVariable/Uniform from 0 to 1")
		}
		return nil
	})
	s.ignore("ErrorModel", "drop-target") // a lost frame is lost either way
	s.define(s.in.Object("ErrorModel/Uniform"), "init", "rate ?unit?", func(self *tcl.Object, args []string) (string, error) {
		if _, err := s.in.Set(self, "rate_", args[0]); err != nil || len(args) == 1 {
			return "", err
		}
		return s.in.Call(self.Name, "unit", args[1])
	})
}

func (s *Session) isStandardUniform(variable *tcl.Object) bool {
	if variable == nil || variable.Class().Name != "RandomVariable/Uniform" {
		return false
	}
	for name, standard := range map[string]float64{"min_": 0, "max_": 1} {
		if text, given := variable.Variable(name); given && s.real(text) != standard {
			return false
		}
	}
	return true
}

// newErrorModels calls the procedures that node-config was given for the next node's error models.
func (s *Session) newErrorModels() (models []*ns2.Object, err error) {
	for _, name := range []string{"IncomingErrProc", "OutgoingErrProc"} {
		o := s.config.options[name]
		if o.value == "" {
			continue
		}
		made, err := s.in.Call(o.value)
		if err != nil {
			return nil, err
		}
		switch handle := s.in.Object(made); {
		case s.objects[handle] != nil && s.objects[handle].Class.Is("ErrorModel"):
			models = append(models, s.objects[handle])
		case made != "" && !s.stubs.objects[handle]:
			return nil, fmt.Errorf("the procedure of -%s must return an ErrorModel, not %.40q", name, made)
		}
	}
	return models, nil
}
