// Command apiserver runs a real Kubernetes API server for custom resources, and its etcd, on free loopback ports.
//
// Usage: apiserver FOLDER [CORE]. It keeps its data in FOLDER, writes FOLDER/kubeconfig, prints "ready", and ends when its
// standard input closes, so that it cannot outlive the tests. A second run on the same folder is a restart.
// With CORE, the URL of a stand-in for the core API server, it calls the admission webhooks that are listed there.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"

	"go.etcd.io/etcd/server/v3/embed"
	servertesting "k8s.io/apiextensions-apiserver/pkg/cmd/server/testing"
)

type logger struct{}

func (logger) Errorf(format string, args ...any) { log.Printf(format, args...) }
func (logger) Fatalf(format string, args ...any) { log.Fatalf(format, args...) }
func (logger) Logf(format string, args ...any)   { log.Printf(format, args...) }

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func listen() net.Listener {
	return must(net.Listen("tcp", "127.0.0.1:0"))
}

func freeURL() []url.URL {
	listener := listen()
	defer listener.Close()
	return []url.URL{{Scheme: "http", Host: listener.Addr().String()}}
}

func startEtcd(folder string) (*embed.Etcd, string) {
	config := embed.NewConfig()
	config.Dir = filepath.Join(folder, "etcd")
	config.ListenClientUrls = freeURL()
	config.AdvertiseClientUrls = config.ListenClientUrls
	config.ListenPeerUrls = freeURL()
	config.AdvertisePeerUrls = config.ListenPeerUrls
	config.InitialCluster = config.InitialClusterFromName(config.Name)
	config.UnsafeNoFsync = true
	config.LogLevel = "error"
	etcd := must(embed.StartEtcd(config))
	<-etcd.Server.ReadyNotify()
	return etcd, config.ListenClientUrls[0].String()
}

type object = map[string]any

func writeKubeconfig(path string, cluster, user object) string {
	text := must(json.Marshal(object{
		"apiVersion":      "v1",
		"kind":            "Config",
		"clusters":        []object{{"name": "test", "cluster": cluster}},
		"users":           []object{{"name": "test", "user": user}},
		"contexts":        []object{{"name": "test", "context": object{"cluster": "test", "user": "test"}}},
		"current-context": "test",
	}))
	return must(path, os.WriteFile(path, text, 0o600))
}

// The server expects a core API server to delegate to. This one knows nothing, so any other token is refused.
func startDelegate() string {
	listener := listen()
	go http.Serve(listener, http.NotFoundHandler())
	return "http://" + listener.Addr().String()
}

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: apiserver FOLDER [CORE]")
	}
	folder := os.Args[1]
	etcd, etcdURL := startEtcd(folder)
	var core string
	disabled := "NamespaceLifecycle,ValidatingAdmissionPolicy,MutatingAdmissionPolicy"
	if len(os.Args) > 2 {
		core = os.Args[2]
	} else {
		core = startDelegate()
		disabled += ",MutatingAdmissionWebhook,ValidatingAdmissionWebhook"
	}
	delegate := writeKubeconfig(filepath.Join(folder, "delegate"), object{"server": core}, object{})
	server := must(servertesting.StartTestServer(logger{}, nil, []string{
		"--etcd-servers", etcdURL,
		"--bind-address", "127.0.0.1",
		"--authentication-skip-lookup",
		"--authentication-kubeconfig", delegate,
		"--authorization-kubeconfig", delegate,
		"--kubeconfig", delegate,
		"--enable-priority-and-fairness=false",
		"--disable-admission-plugins", disabled,
	}, nil))

	client := server.ClientConfig
	writeKubeconfig(
		filepath.Join(folder, "kubeconfig"),
		object{"server": client.Host, "certificate-authority-data": client.CAData, "tls-server-name": client.ServerName},
		object{"token": client.BearerToken},
	)
	fmt.Println("ready")

	io.Copy(io.Discard, os.Stdin)
	// A graceful end would wait for every open watch.
	etcd.Server.HardStop()
	os.RemoveAll(server.TmpDir)
}
