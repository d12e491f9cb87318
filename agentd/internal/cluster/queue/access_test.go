package queue

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"ecls/internal/natstest"
)

// expectAccess runs a job with the first configuration, and expects each of the others to be turned away.
func expectAccess(t *testing.T, good Config, bad ...Config) {
	t.Helper()
	r := &rig{t: t, config: good}
	r.hire("w", echo)
	r.expect(r.submit(r.batch(), textJob("a")), "w", "a")
	for _, config := range bad {
		if conn, err := Connect(t.Context(), config); err == nil {
			conn.Close()
			t.Errorf("%+v was let in", config)
		} else if strings.Contains(err.Error(), "secret") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
}

func writeFile(t *testing.T, content []byte) string {
	path := filepath.Join(t.TempDir(), "file")
	must(0, os.WriteFile(path, content, 0o600))
	return path
}

func TestPassword(t *testing.T) {
	t.Parallel()
	url := natstest.Start(t, func(o *server.Options) { o.Username, o.Password = "ecls", "secret" }).URL
	as := func(login string) Config { return Config{URL: strings.Replace(url, "//", "//"+login, 1)} }
	expectAccess(t, as("ecls:secret@"), as(""), as("ecls:other-secret@"))
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	operator, account, system, user := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	accounts := &server.MemAccResolver{}
	claims := jwt.NewAccountClaims(must(account.PublicKey()))
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{MemoryStorage: -1, DiskStorage: -1, Streams: -1, Consumer: -1}
	for _, claims := range []*jwt.AccountClaims{claims, jwt.NewAccountClaims(must(system.PublicKey()))} {
		must(0, accounts.Store(claims.Subject, must(claims.Encode(operator))))
	}
	url := natstest.Start(t, func(o *server.Options) {
		o.TrustedKeys, o.AccountResolver, o.SystemAccount = []string{must(operator.PublicKey())}, accounts, must(system.PublicKey())
	}).URL
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account))
	expectAccess(t, Config{URL: url, Credentials: writeFile(t, must(jwt.FormatUserConfig(token, must(user.Seed()))))}, Config{URL: url})
}

func TestMutualTLS(t *testing.T) {
	t.Parallel()
	public, private, _ := ed25519.GenerateKey(rand.Reader)
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true,
	}
	der := must(x509.CreateCertificate(rand.Reader, template, template, public, private))
	certificate := writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
	key := writeFile(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))
	authorities := x509.NewCertPool()
	authorities.AddCert(must(x509.ParseCertificate(der)))
	url := natstest.Start(t, func(o *server.Options) {
		o.TLSConfig = &tls.Config{
			Certificates: []tls.Certificate{must(tls.LoadX509KeyPair(certificate, key))},
			ClientAuth:   tls.RequireAndVerifyClientCert, ClientCAs: authorities,
		}
	}).URL
	expectAccess(t, Config{URL: url, CA: certificate, Certificate: certificate, Key: key},
		Config{URL: url, CA: certificate}, Config{URL: url, Certificate: certificate, Key: key},
		Config{URL: natstest.Start(t).URL, CA: certificate})
}

func TestAServerWithoutJetStreamIsExplained(t *testing.T) {
	t.Parallel()
	url := natstest.Start(t, func(o *server.Options) { o.JetStream = false }).URL
	if _, err := Connect(t.Context(), Config{URL: url}); err == nil || !strings.Contains(err.Error(), "with -js") {
		t.Fatalf("got %v", err)
	}
}
