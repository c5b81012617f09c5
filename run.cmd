@echo off
rem The same as run.ps1, which Windows by default refuses to start. The program's own arguments never pass through PowerShell.
setlocal
set "script=%~dp0run.ps1"
set "program=%~dp0artifacts\app\BoundedChoice.Cli.dll"
if "%~1"=="" goto script
for %%w in (test bench calibrate dist pack) do if "%~1"=="%%w" goto script

powershell -NoProfile -ExecutionPolicy Bypass -File "%script%" build <nul
if errorlevel 1 exit /b %errorlevel%
dotnet "%program%" %*
exit /b %errorlevel%

:script
powershell -NoProfile -ExecutionPolicy Bypass -File "%script%" %*
exit /b %errorlevel%
