@echo off
rem The command line runs on your Node.js: the app's own program is fused so that it runs no scripts.
where /q node || (
  echo hongbao: The command line needs Node.js 20.19 or later, and there is no node on the PATH. 1>&2
  exit /b 1
)
node "%~dp0..\app.asar.unpacked\cli\out\main\hongbao.cjs" %*
