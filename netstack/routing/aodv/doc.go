// Package aodv is Ad hoc On-Demand Distance Vector routing (Perkins, Belding-Royer and Das,
// RFC 3561, 2003). Its [Engine] also runs every variant of AODV. A variant holds only what is
// different, as [Hooks].
//
// Section numbers in the comments are those of the RFC. The files follow its sections:
//
//	5          messages.go
//	6.1, 6.2   route.go, data.go
//	6.3, 6.4   discovery.go
//	6.5, 6.6   request.go
//	6.7        reply.go
//	6.8        blacklist.go
//	6.9, 6.10  hello.go
//	6.11       break.go, errors.go, timeouts.go
//	6.12       repair.go
//	6.13       reboot.go
//	10         parameters.go
//
// The engine can also imitate the AODV of ns-2 (ns2.go, ns2repair.go) and of OPNET (opnet.go). The
// names of those rules begin with ns2 or opnet, and the standard defaults turn them all off. To read
// the RFC alone, skip these files and every call of such a name. You can also skip table.go and
// prefetch.go, which are only there for speed.
package aodv
