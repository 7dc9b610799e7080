@echo off
rem Starts handsoff with the Java in JAVA_HOME, or else the one on the PATH.
rem JAVA_OPTS adds options for the JVM.
setlocal

set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if exist "%JAVA%" goto found
if not defined JAVA_HOME where /q java.exe && goto found
echo handsoff: no Java found. Install Java 17 or later, or set JAVA_HOME. 1>&2
exit /b 70

:found
set "OPTIONS=-XX:+DisplayVMOutputToStderr -Xlog:disable -Xlog:all=warning:stderr"
if not "%~1"=="serve" set "OPTIONS=%OPTIONS% -XX:TieredStopAtLevel=1"
"%JAVA%" %OPTIONS% %JAVA_OPTS% -jar "%~dp0..\handsoff.jar" %*
exit /b %ERRORLEVEL%
