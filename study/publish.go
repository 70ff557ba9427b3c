package study

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/report"
	"manetsim/study/internal/shell"
)

// publish writes the results of the runs that finished, and completes the outcome.
func (e *execution) publish(outcome *Outcome) (*Outcome, error) {
	results := analysis.New(e.plan, e.runs)
	figures, undrawn := report.Figures(results)
	e.warn(append(results.Warnings(), undrawn...))
	// The page names no folder, so that it is the same wherever it was made.
	fromFolder := func(run analysis.Run) string { return e.repeat(filepath.Base(e.Name), run.Level, run) }
	page := &report.Page{
		Results: results, Program: fmt.Sprintf("%s, %s (program %s)", filepath.Base(e.Name), e.Version, e.store.Program),
		Warnings: e.warnings, Failures: e.failures(fromFolder), Judgements: results.Judge(), Settings: &e.settings, Command: fromFolder,
	}
	plots := map[string][]byte{}
	for _, f := range figures {
		svg, errSVG := f.SVG()
		pdf, errPDF := f.PDF()
		if err := errors.Join(errSVG, errPDF); err != nil {
			return nil, fmt.Errorf("the plot %s: %w", f.Name, err)
		}
		plots[f.Name+".svg"], plots[f.Name+".pdf"] = svg, pdf
		page.Figures = append(page.Figures, report.Drawn{Figure: f, Image: svg})
	}
	html, err := page.HTML()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(
		e.store.Write("runs.csv", report.Runs(results)), e.store.Write("summary.csv", report.Summary(results)),
		e.store.Write("claims.csv", report.Claims(page.Judgements)), e.writePlots(plots), e.store.Write("report.html", html),
	); err != nil {
		return nil, err
	}
	outcome.Failures = e.failures(func(run analysis.Run) string { return e.repeat(e.Name, e.store.Path(run.Level), run) })
	outcome.Means, outcome.Verdicts = report.MeansTable(results), report.VerdictTable(results, page.Judgements)
	return outcome, results.CheckMetrics()
}

// plotList names the plots that the last call wrote.
const plotList = "runs/plots.txt"

// writePlots also removes those that an earlier call drew and this one does not, because they would be out of date.
func (e *execution) writePlots(plots map[string][]byte) error {
	old, _ := os.ReadFile(e.store.Path(plotList)) // at first there is none
	for name := range strings.FieldsSeq(string(old)) {
		if plots[name] == nil {
			_ = os.Remove(e.store.Path(path.Join("plots", filepath.Base(name)))) // the user may have done so
		}
	}
	var names []string
	for name, data := range plots {
		if err := e.store.Write(path.Join("plots", name), data); err != nil {
			return err
		}
		names = append(names, name+"\n")
	}
	slices.Sort(names)
	return e.store.Write(plotList, []byte(strings.Join(names, "")))
}

func (e *execution) repeat(program, levelFile string, run analysis.Run) string {
	if strings.HasPrefix(levelFile, "-") {
		levelFile = "./" + levelFile
	}
	return shell.Join(append([]string{program, string(run.Kind), levelFile, "--seed", strconv.FormatUint(run.Seed, 10)}, e.Flags...)...)
}

// failures has a line for each of the first runs that failed, and counts the rest.
func (e *execution) failures(command func(analysis.Run) string) (lines []string) {
	const mostListed = 50
	failed, cutOff := 0, 0
	for cell, runs := range e.runs {
		for _, run := range runs {
			if run.Record != nil {
				continue
			}
			if run.Failure == "" {
				cutOff++
				continue
			}
			failed++
			if failed <= mostListed {
				place := strings.TrimPrefix(fmt.Sprintf("%s, seed %d", e.plan.Describe(e.plan.Cells[cell].Selection()), run.Seed), ", ")
				lines = append(lines, fmt.Sprintf("%s failed: %s. Repeat it with: %s", place, run.Failure, command(run)))
			}
		}
	}
	if failed > mostListed {
		lines = append(lines, fmt.Sprintf("%d more runs failed", failed-mostListed))
	}
	if cutOff > 0 {
		lines = append(lines, fmt.Sprintf("%d of the runs did not finish, perhaps because a task was cancelled or ran out of time; give the same command again to do them", cutOff))
	}
	if lines != nil {
		lines = append(lines, fmt.Sprintf("the results leave out %d of %d runs", failed+cutOff, len(e.runs)*e.plan.Seeds))
	}
	return lines
}
