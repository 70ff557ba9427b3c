// Web builds the app as a static site, and can serve it on this machine:
//
//	go run ./hud/web --out DIR [--serve PORT]
//
// The site is that of the program in the working folder. So in a module that gives its own protocols
// to cli.Main, "go run manetsim/hud/web --out DIR" builds a site that has them.
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"strconv"
)

func main() {
	out := flag.String("out", "", "write the site into this `folder`")
	port := flag.Int("serve", 0, "after building the site, serve it on this `port` of 127.0.0.1 (0 chooses a free port)")
	program := flag.String("program", ".", "the `folder` of the program that calls cli.Main")
	flag.Parse()
	serving := false
	flag.Visit(func(f *flag.Flag) { serving = serving || f.Name == "serve" })
	if *out == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	err := build(*program, *out)
	if err == nil && serving {
		err = serve(*out, *port)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "web:", err)
		os.Exit(2)
	}
}

func serve(folder string, port int) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return err
	}
	fmt.Printf("The site is at http://%s/ until you press Ctrl-C\n", listener.Addr())
	return http.Serve(listener, http.FileServer(http.Dir(folder)))
}
