@echo off
rem Runs Evenfeed from the jars in ..\lib. This script has not been tested on Windows.
setlocal

set "EVENFEED_LIB=%~dp0..\lib"
set "EVENFEED_JAVA=java"
if defined JAVA_HOME set "EVENFEED_JAVA=%JAVA_HOME%\bin\java"

"%EVENFEED_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo evenfeed: no Java found; install Java 17 or later, or set JAVA_HOME 1>&2
  exit /b 1
)

rem The JVM's own messages go to standard error. The last two options quiet newer JDKs about protobuf and Netty.
"%EVENFEED_JAVA%" -Xlog:disable -Xlog:all=warning:stderr -XX:+DisplayVMOutputToStderr ^
  -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow ^
  %EVENFEED_JAVA_OPTS% -cp "%EVENFEED_LIB%\*" dev.evenfeed.cli.Main %*
exit /b %ERRORLEVEL%
