package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/levels/document"
)

// completionCommand replaces cobra's own, which has no examples and reports no error for an unknown shell.
func (p *program) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells, "|"),
		Short: "Print a script that lets your shell complete commands, flags and names",
		Example: `  source <(manetsim completion bash)      put this in ~/.bashrc; it needs the package bash-completion
  source <(manetsim completion zsh)       put this in ~/.zshrc, after compinit
  manetsim completion fish > ~/.config/fish/completions/manetsim.fish
  manetsim completion powershell | Out-String | Invoke-Expression`,
		Args:      argumentCount(1, 1),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); strings.ToLower(args[0]) {
			case "bash":
				return root.GenBashCompletionV2(p.stdout, true)
			case "zsh":
				return root.GenZshCompletion(p.stdout)
			case "fish":
				return root.GenFishCompletion(p.stdout, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(p.stdout)
			}
			return fmt.Errorf("there is no completion script for the shell %q%s", args[0], document.Suggest(args[0], shells))
		},
	}
}
