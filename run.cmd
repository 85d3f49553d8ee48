@echo off
rem Runs Ballast from this checkout, setting it up on first use. "run test" runs the tests.
setlocal
set "recent=import sys; sys.exit(sys.version_info < (3, 11))"
set "launcher=py -3"
%launcher% -IS -c "%recent%" >nul 2>&1 && goto found
set "launcher=python"
%launcher% -IS -c "%recent%" >nul 2>&1 && goto found
echo Ballast needs Python 3.11 or newer, and found none. Install it from python.org, then run this again. 1>&2
exit /b 2

:found
%launcher% -IS "%~dp0scripts\bootstrap.py" %*
exit /b %errorlevel%
