@echo off
rem Runs Auspex. JAVA_HOME picks the Java; AUSPEX_JAVA_OPTS adds options such as -Xmx8g.
setlocal
set "AUSPEX_LIB=%~dp0..\lib"
set "AUSPEX_JAVA=java"
if defined JAVA_HOME set "AUSPEX_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%AUSPEX_JAVA%" goto found
if not defined JAVA_HOME where /q java && goto found
echo error: Auspex needs Java 17 or later, and found none; install it, or set JAVA_HOME 1>&2
exit /b 3

:found
rem The classes that a run loads are archived once, which about halves the start-up time.
set "AUSPEX_CLASSES=%AUSPEX_LIB%\classes.jsa"
if exist "%AUSPEX_CLASSES%.tried" goto run
(type nul >"%AUSPEX_CLASSES%.tried") 2>nul || goto run
"%AUSPEX_JAVA%" "@%AUSPEX_LIB%\jvm.options" "-XX:ArchiveClassesAtExit=%AUSPEX_CLASSES%" -jar "%AUSPEX_LIB%\auspex.jar" check "%AUSPEX_LIB%\..\examples\ussr-growth\ussr-growth.apx" >nul 2>nul

:run
"%AUSPEX_JAVA%" "@%AUSPEX_LIB%\jvm.options" "-XX:SharedArchiveFile=%AUSPEX_CLASSES%" %AUSPEX_JAVA_OPTS% -jar "%AUSPEX_LIB%\auspex.jar" %*
exit /b %ERRORLEVEL%
