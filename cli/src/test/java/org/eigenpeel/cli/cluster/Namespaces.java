package org.eigenpeel.cli.cluster;

import java.util.ArrayList;
import java.util.List;

/** Hosts on a bridge, each a network namespace, with no way to or from the rest of the machine. */
final class Namespaces implements AutoCloseable {
    private final String prefix = "eigenpeel-" + ProcessHandle.current().pid() + "-";
    private final List<String> made = new ArrayList<>();
    private final StringBuilder hostsFile = new StringBuilder("127.0.0.1 localhost\n");

    Namespaces() {
        make("switch");
        ip("switch", "link add name bridge0 type bridge");
        ip("switch", "link set dev bridge0 up");
    }

    /** Gives the host's address. */
    String addHost(String host) {
        make(host);
        String address = "192.0.2." + made.size();
        hostsFile.append(address).append(' ').append(host).append('\n');
        ip("switch", "link add name " + host + " type veth peer name eth0 netns " + prefix + host);
        ip("switch", "link set dev " + host + " master bridge0 up");
        ip(host, "address add " + address + "/24 dev eth0");
        ip(host, "link set dev eth0 up");
        ip(host, "link set dev lo up");
        return address;
    }

    String hostsFile() {
        return hostsFile.toString();
    }

    /** What goes before a command to run it on a host. It gets mounts of its own, too. */
    List<String> on(String host) {
        return List.of("ip", "netns", "exec", prefix + host);
    }

    /** From now on the host's packets are lost without a word. */
    void cutOff(String host) {
        ip("switch", "link set dev " + host + " nomaster");
    }

    void reconnect(String host) {
        ip("switch", "link set dev " + host + " master bridge0");
    }

    private void make(String name) {
        Launched.run("ip", "netns", "add", prefix + name);
        made.add(prefix + name);
    }

    private void ip(String name, String command) {
        Launched.run("ip", "-n", prefix + name, List.of(command.split(" ")));
    }

    @Override
    public void close() {
        made.forEach(name -> Launched.run("ip", "netns", "delete", name));
    }
}
