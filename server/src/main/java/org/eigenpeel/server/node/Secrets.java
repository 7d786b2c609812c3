package org.eigenpeel.server.node;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;
import org.eigenpeel.protocol.http.Tokens;
import org.eigenpeel.solver.BadInputException;

/**
 * Makes what a secure cluster needs: a CA, one certificate that all nodes share, and a token. Pekko takes only RSA keys,
 * signed by the root itself. The CA's key is never written, so nobody can sign another certificate.
 */
public final class Secrets {
    private static final String TOKEN = "token";

    private Secrets() {}

    /** {@code hosts} are the names and addresses by which clients reach the API; traffic between nodes needs none. */
    public static void create(Path folder, List<String> hosts, Duration validity) {
        for (String file : List.of(Certificates.CA, Certificates.CERTIFICATE, Certificates.KEY, TOKEN)) {
            if (Files.exists(folder.resolve(file))) {
                throw new BadInputException(
                        folder + " already holds " + file + ", which a cluster may be using; give --out a new folder");
            }
        }
        GeneralNames names = new GeneralNames(Stream.concat(hosts.stream(), Stream.of("localhost", "127.0.0.1", "::1"))
                .distinct()
                .map(Secrets::name)
                .toArray(GeneralName[]::new));
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            KeyPair authority = generator.generateKeyPair();
            KeyPair node = generator.generateKeyPair();
            X500Name issuer = new X500Name("CN=Eigenpeel CA " + Tokens.random(4));
            ContentSigner signer = new JcaContentSignerBuilder("SHA256withRSA").build(authority.getPrivate());
            byte[] caCertificate = certificate(issuer, issuer, authority.getPublic(), validity)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                    .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign))
                    .build(signer)
                    .getEncoded();
            byte[] nodeCertificate = certificate(issuer, new X500Name("CN=eigenpeel-node"), node.getPublic(), validity)
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                    .addExtension(
                            Extension.keyUsage,
                            true,
                            new KeyUsage(KeyUsage.digitalSignature | KeyUsage.keyEncipherment))
                    .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(new KeyPurposeId[] {
                        KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth
                    }))
                    .addExtension(
                            Extension.authorityKeyIdentifier,
                            false,
                            new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(authority.getPublic()))
                    .addExtension(Extension.subjectAlternativeName, false, names)
                    .build(signer)
                    .getEncoded();
            Files.createDirectories(folder);
            Files.writeString(folder.resolve(Certificates.CA), pem("CERTIFICATE", caCertificate));
            Files.writeString(folder.resolve(Certificates.CERTIFICATE), pem("CERTIFICATE", nodeCertificate));
            writeSecret(
                    folder.resolve(Certificates.KEY),
                    pem("PRIVATE KEY", node.getPrivate().getEncoded()));
            writeSecret(folder.resolve(TOKEN), Tokens.random(32) + "\n");
        } catch (IOException e) {
            throw new BadInputException("Cannot write to " + folder + ": " + e, e);
        } catch (GeneralSecurityException | OperatorCreationException e) {
            throw new IllegalStateException("This JVM cannot make RSA certificates", e);
        }
    }

    private static GeneralName name(String host) {
        if (IPAddress.isValid(host)) {
            return new GeneralName(GeneralName.iPAddress, host);
        }
        if (!host.matches("(\\*\\.)?[A-Za-z0-9][A-Za-z0-9.-]*")) {
            throw new BadInputException("--hosts takes names and addresses without a port, not '" + host + "'");
        }
        return new GeneralName(GeneralName.dNSName, host);
    }

    private static X509v3CertificateBuilder certificate(
            X500Name issuer, X500Name subject, PublicKey key, Duration validity)
            throws IOException, GeneralSecurityException {
        // A day early, for nodes whose clocks are behind.
        Instant now = Instant.now();
        return new X509v3CertificateBuilder(
                        issuer,
                        new BigInteger(Tokens.random(16), 16),
                        Date.from(now.minus(Duration.ofDays(1))),
                        Date.from(now.plus(validity)),
                        subject,
                        SubjectPublicKeyInfo.getInstance(key.getEncoded()))
                .addExtension(
                        Extension.subjectKeyIdentifier,
                        false,
                        new JcaX509ExtensionUtils().createSubjectKeyIdentifier(key));
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }

    private static void writeSecret(Path file, String text) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        Files.writeString(file, text);
    }
}
