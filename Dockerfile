FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --no-transfer-progress package --projects cli --also-make \
    -Dmaven.test.skip=true -Dassembly.skipAssembly=true \
    && rm -f cli/target/lib/*-linux-x86_64.jar

FROM eclipse-temurin:17-jre
# curl is for the health check. ND4J's arm64 build does not bring its own libgomp.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl libgomp1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home --uid 10001 eigenpeel \
    && install -d -o eigenpeel -g eigenpeel /srv/store /srv/secrets /srv/data
COPY --from=build /source/cli/target/lib /opt/eigenpeel/lib
COPY bin/eigenpeel bin/jvm.options docker/entrypoint.sh /opt/eigenpeel/bin/
ENV PATH=/opt/eigenpeel/bin:$PATH
USER eigenpeel
WORKDIR /home/eigenpeel
# Makes the class-data archive, so that no container has to.
RUN eigenpeel demo
EXPOSE 7070 8070
ENTRYPOINT ["entrypoint.sh"]
CMD ["--help"]
