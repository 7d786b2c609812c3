@echo off
rem Starts Eigenpeel, from an unpacked archive or from a checkout. JAVA_HOME picks the JVM; EIGENPEEL_OPTS adds to its options.
setlocal
set "ROOT=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

set "JAR=%ROOT%\lib\eigenpeel-launcher.jar"
if not exist "%ROOT%\pom.xml" goto built
set "JAR=%ROOT%\cli\target\lib\eigenpeel-launcher.jar"
if exist "%JAR%" goto built
echo eigenpeel: building... 1>&2
pushd "%ROOT%"
call mvn --batch-mode --quiet package --projects cli --also-make -Dmaven.test.skip=true -Dassembly.skipAssembly=true <nul 1>&2
popd
if not exist "%JAR%" exit /b 1
:built

rem The heap may grow to half of --memory, which is 80 percent of the machine's by default.
set "SIZE="
:scan
if "%~1"=="" goto scanned
if "%~1"=="--memory" set "SIZE=%~2"
shift
goto scan
:scanned
set "HEAP=-XX:MaxRAMPercentage=40"
if not defined SIZE goto run
echo %SIZE%| findstr /i "[kmgt]" >nul || goto run
set "MIB=0"
for /f "delims=.kKmMgGtT" %%n in ("%SIZE%") do set /a "MIB=%%n" 2>nul
if not "%SIZE:g=%"=="%SIZE%" set /a "MIB*=1024"
if not "%SIZE:t=%"=="%SIZE%" set /a "MIB*=1048576"
if not "%SIZE:k=%"=="%SIZE%" set /a "MIB/=1024"
set /a "MIB/=2"
if %MIB% lss 128 set "MIB=128"
set "HEAP=-Xmx%MIB%m"

:run
rem The solver threads over blocks of rows itself.
set "OMP_NUM_THREADS=1"
set "OPENBLAS_NUM_THREADS=1"
if not defined OPENBLAS_THREAD_TIMEOUT set "OPENBLAS_THREAD_TIMEOUT=21"
"%JAVA%" "@%ROOT%\bin\jvm.options" %HEAP% -XX:+UseSerialGC -Dsun.misc.unsafe.memory.access=allow %EIGENPEEL_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
