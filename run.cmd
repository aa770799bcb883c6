@echo off
rem The Windows form of ./run.
where py >nul 2>nul
if errorlevel 1 (python "%~dp0bootstrap.py" %*) else (py -3 "%~dp0bootstrap.py" %*)
