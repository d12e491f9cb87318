// Package natstest runs a real nats-server inside a test, on loopback. The product never imports it.
package natstest

import (
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Server has JetStream, and a store that survives a restart.
type Server struct {
	URL string

	t       testing.TB
	options server.Options
	running *server.Server
}

// Start runs a server until the test ends. Each of configure may change its options.
func Start(t testing.TB, configure ...func(*server.Options)) *Server {
	t.Helper()
	s := &Server{t: t, options: server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoLog: true, NoSigs: true,
		AuthTimeout: 60, TLSTimeout: 60,
	}}
	for _, change := range configure {
		change(&s.options)
	}
	s.start()
	t.Cleanup(s.Stop)
	s.options.Port = s.running.Addr().(*net.TCPAddr).Port
	s.URL = "nats://" + s.running.Addr().String()
	return s
}

func (s *Server) start() {
	s.t.Helper()
	var err error
	if s.running, err = server.NewServer(s.options.Clone()); err != nil {
		s.t.Fatal(err)
	}
	s.running.Start()
	if !s.running.ReadyForConnections(time.Minute) {
		s.t.Fatal("the NATS server did not start")
	}
}

// Stop ends the server.
func (s *Server) Stop() {
	s.running.Shutdown()
	s.running.WaitForShutdown()
}

// Resume starts a stopped server again, at the same address. With forget, its store is empty.
func (s *Server) Resume(forget bool) {
	s.t.Helper()
	if forget {
		s.options.StoreDir = s.t.TempDir()
		s.t.Cleanup(s.Stop) // It must stop before that folder goes.
	}
	s.start()
}
