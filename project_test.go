package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func goTool(t *testing.T, env []string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %v: %v\n%.2000s", args, err, output)
	}
	return string(output)
}

// simulation is the code whose results must be the same on every machine.
var simulation = []string{"./world/...", "./internal/override", "./internal/segments", "./predictors/...", "./netstack/...", "./entities/...", "./levels", "./levels/foreign", "./levels/internal/..."}

// TestPackagesImportOnlyThoseAbove holds the order of docs/architecture.md.
func TestPackagesImportOnlyThoseAbove(t *testing.T) {
	layers := []string{"world", "internal", "predictors", "netstack", "entities", "levels", "replay", "assets", "study", "hud", "cli", ""}
	layerOf := func(path string) int {
		if path == "manetsim/internal/crosscheck" { // a program, which may import everything
			return len(layers) - 1
		}
		return slices.Index(layers, strings.Split(path+"/", "/")[1])
	}
	for line := range strings.Lines(goTool(t, nil, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		own := layerOf(paths[0])
		if own < 0 {
			t.Errorf("%s is outside the layers", paths[0])
		}
		for _, imported := range paths[1:] {
			if strings.HasPrefix(imported, "manetsim/") && layerOf(imported) > own {
				t.Errorf("%s imports %s, which is below it", paths[0], imported)
			}
			if strings.Contains(imported, "hajimehoshi/ebiten") && layers[max(own, 0)] != "hud" {
				t.Errorf("%s imports Ebitengine", paths[0])
			}
		}
	}
}

// TestTheSimulationComputesTheSameEverywhere reads the arm64 assembly, where the compiler fuses a
// multiply and an add wherever it may, for such instructions and for calls that differ between CPUs.
func TestTheSimulationComputesTheSameEverywhere(t *testing.T) {
	assembly := goTool(t, []string{"GOARCH=arm64", "GOOS=linux", "CGO_ENABLED=0"}, append([]string{"build", "-gcflags=-S"}, simulation...)...)
	if !strings.Contains(assembly, "FMULD") {
		t.Fatalf("there is no arm64 assembly to read:\n%.500s", assembly)
	}
	unportable := regexp.MustCompile(`\(([^()]+:\d+)\)\s+(FN?M(ADD|SUB)[DS]|CALL\s+(math\.(arch)?(?i:exp|log|pow|a?sin|a?cos|a?tan|hypot|cbrt|erf|gamma)\w*|time\.Now)\()`)
	for _, match := range unportable.FindAllStringSubmatch(assembly, -1) {
		t.Errorf("%s: %s; convert the product with float64(), or use world/portable", match[1], match[2])
	}
}
