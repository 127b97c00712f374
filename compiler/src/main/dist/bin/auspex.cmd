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
if exist "%AUSPEX_CLASSES%.tried" goto tune
(type nul >"%AUSPEX_CLASSES%.tried") 2>nul || goto tune
setlocal
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="
"%AUSPEX_JAVA%" "@%AUSPEX_LIB%\jvm.options" "@%AUSPEX_LIB%\collector.options" "-XX:ArchiveClassesAtExit=%AUSPEX_CLASSES%" -cp "%AUSPEX_LIB%\auspex.jar" org.auspex.compiler.cli.Rehearsal "%AUSPEX_LIB%\trial" "%AUSPEX_LIB%\..\examples\ussr-growth\ussr-growth.apx" >nul 2>nul <nul
rmdir /s /q "%AUSPEX_LIB%\trial" 2>nul
endlocal

:tune
rem Only Java knows which options clash. So if the user has any, it is tried first, with less of our tuning each time.
set AUSPEX_TUNING="@%AUSPEX_LIB%\collector.options" "-XX:SharedArchiveFile=%AUSPEX_CLASSES%"
if not defined AUSPEX_JAVA_OPTS if not defined JAVA_TOOL_OPTIONS if not defined JDK_JAVA_OPTIONS if not defined _JAVA_OPTIONS goto run
call :probe >nul 2>nul && goto run
set AUSPEX_TUNING="-XX:SharedArchiveFile=%AUSPEX_CLASSES%"
call :probe >nul 2>nul && goto run
set "AUSPEX_TUNING="
call :probe >nul 2>nul && goto run
call :probe 1>&2
goto failed

:run
"%AUSPEX_JAVA%" "@%AUSPEX_LIB%\jvm.options" %AUSPEX_TUNING% %AUSPEX_JAVA_OPTS% -jar "%AUSPEX_LIB%\auspex.jar" %*
if %ERRORLEVEL% neq 1 exit /b %ERRORLEVEL%
rem 1 means a failed expectation, but a Java that cannot start gives it too.
call :probe >nul 2>nul && exit /b 1

:failed
echo error: Java cannot start, for the reason above 1>&2
echo   hint: Auspex needs Java 17 or later, which JAVA_HOME picks; its options come from AUSPEX_JAVA_OPTS, JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS and _JAVA_OPTIONS 1>&2
exit /b 3

:probe
"%AUSPEX_JAVA%" "@%AUSPEX_LIB%\jvm.options" %AUSPEX_TUNING% --dry-run -XX:+ErrorFileToStderr %AUSPEX_JAVA_OPTS% -jar "%AUSPEX_LIB%\auspex.jar" <nul
exit /b %ERRORLEVEL%
