package org.eigenpeel.server.node;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.pekko.pki.pem.DERPrivateKeyLoader;
import org.apache.pekko.pki.pem.PEMDecoder;
import org.apache.pekko.pki.pem.PEMLoadingException;
import org.eigenpeel.protocol.http.Trust;
import org.eigenpeel.solver.BadInputException;

/** The PEM files of a secure cluster, as TLS contexts. */
final class Certificates {
    static final String CA = "ca.crt";
    static final String CERTIFICATE = "node.crt";
    static final String KEY = "node.key";

    private Certificates() {}

    /** For a server with the node's certificate, after a check of all that node traffic needs in {@code folder}. */
    static SSLContext serving(Path folder) {
        try {
            Certificate[] chain = Trust.read(folder.resolve(CERTIFICATE));
            chain[0].verify(Trust.read(folder.resolve(CA))[0].getPublicKey());
            ((X509Certificate) chain[0]).checkValidity();
            KeyStore own = Trust.emptyStore();
            own.setKeyEntry(
                    "node",
                    DERPrivateKeyLoader.load(PEMDecoder.decode(Files.readString(folder.resolve(KEY)))),
                    new char[0],
                    chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, new char[0]);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (IOException | GeneralSecurityException | PEMLoadingException e) {
            // A parser's message may quote the key.
            String cause = e instanceof RuntimeException ? KEY + " cannot be read" : e.toString();
            throw new BadInputException(
                    "--tls-dir " + folder + " must hold " + CA + ", a valid " + CERTIFICATE
                            + " signed by it, and an unencrypted RSA " + KEY + ", as 'eigenpeel certs' makes them: "
                            + cause,
                    e);
        }
    }
}
