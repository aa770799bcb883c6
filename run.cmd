@echo off
rem The Windows form of ./run.
setlocal
set "recent=import sys; sys.exit(sys.version_info < (3, 11))"
set "python=python"
python -c "%recent%" >nul 2>nul && goto start
set "python=py -3"
py -3 -c "%recent%" >nul 2>nul && goto start
echo lfp needs Python 3.11 or later. 1>&2
exit /b 1
:start
%python% "%~dp0bootstrap.py" %*
exit /b %errorlevel%
