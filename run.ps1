#!/usr/bin/env pwsh
# Builds BoundedChoice when it is stale, and runs it.
#   ./run.ps1            analyse datasets/ into results/
#   ./run.ps1 ARGS       boundedchoice ARGS (try --help)
#   ./run.ps1 build      only build
#   ./run.ps1 test       run the tests, with coverage
#   ./run.ps1 bench      measure the speed ratios
#   ./run.ps1 calibrate  measure how often the noise test errs
#   ./run.ps1 dist DIR   build archives that need no .NET
#   ./run.ps1 pack DIR   build the library and tool packages
$root = $PSScriptRoot
$app = Join-Path $root 'artifacts/app'
$env:DOTNET_NOLOGO = '1'
$env:DOTNET_CLI_TELEMETRY_OPTOUT = '1'

# PowerShell turns an unquoted rc,cla into a list, and 007 into the number 7. The caller's own text has what was typed.
$typed = [Collections.ArrayList]::new()
$caller = (Get-PSCallStack)[1].Position.Text
if ($caller) {
    $tree = [Management.Automation.Language.Parser]::ParseInput($caller, [ref]$null, [ref]$null)
    $typed.AddRange(@($tree.FindAll({ $args[0].GetType().Name -eq 'ConstantExpressionAst' }, $true)))
}

function Get-Spelling($value) {
    if ($value -isnot [ValueType]) { return "$value" }
    $number = $typed | Where-Object Value -eq $value | Select-Object -First 1
    if (-not $number) { return "$value" }
    $typed.Remove($number)
    $number.Extent.Text
}

$words = @(foreach ($word in $args) { @(foreach ($part in @($word)) { Get-Spelling $part }) -join ',' })

# PowerShell 5.1 pastes arguments into a command line as they are, which loses an empty one and any quotes.
function ConvertTo-Passable([string]$word) {
    if ($PSNativeCommandArgumentPassing -and $PSNativeCommandArgumentPassing -ne 'Legacy') { return $word }
    if ($word -and $word -notmatch '[\s"]') { return $word }
    '"' + ($word -replace '(\\*)"', '$1$1""' -replace '(\\+)$', '$1$1') + '"'
}

function Write-Message { process { [Console]::Error.WriteLine($_) } }

function Build-WhenStale {
    $built = Get-Item (Join-Path $app 'built') -ErrorAction SilentlyContinue
    $sources = @(Get-ChildItem (Join-Path $root 'src'), (Join-Path $root 'encodings') -Recurse) + @(Get-ChildItem $root -Filter 'Directory.*.props')
    if ($built -and -not ($sources | Where-Object LastWriteTimeUtc -gt $built.LastWriteTimeUtc)) { return }
    'Building BoundedChoice, which takes a minute or two...' | Write-Message
    $building = New-Item (Join-Path $app 'building') -ItemType File -Force
    dotnet publish (Join-Path $root 'src/BoundedChoice.Cli') --output $app --verbosity quiet --disable-build-servers '-p:RunAnalyzers=false' '-p:EnforceCodeStyleInBuild=false' | Write-Message
    if ($LASTEXITCODE) { exit 2 }
    Move-Item $building (Join-Path $app 'built') -Force
}

# The Z3 package has no library for Linux. Without the system's, one is fetched into the checkout.
function Find-Z3 {
    if (-not $IsLinux -or $env:BOUNDEDCHOICE_Z3 -or [Runtime.InteropServices.RuntimeInformation]::OSArchitecture -ne 'X64') { return }
    if ('lib/x86_64-linux-gnu', 'lib64', 'lib', 'local/lib' | Where-Object { Test-Path "/usr/$_/libz3.so*" }) { return }
    $library = "$root/artifacts/z3/libz3.so.4"
    if (-not (Test-Path $library)) { bash "$root/scripts/fetch-z3.sh" "$root/artifacts/z3" | Write-Message }
    if (Test-Path $library) { $env:BOUNDEDCHOICE_Z3 = $library }
}

if (-not (Get-Command dotnet -ErrorAction SilentlyContinue)) {
    'error: BoundedChoice needs the .NET 10 SDK: https://dotnet.microsoft.com/download' | Write-Message
    exit 2
}
Find-Z3
if ($words[0] -eq 'build') {
    Build-WhenStale
    exit 0
}
elseif ($words[0] -in 'test', 'bench', 'calibrate', 'dist') {
    if ($words[0] -eq 'bench') { Build-WhenStale }
    dotnet run --project (Join-Path $root 'tools/BoundedChoice.Dev') --configuration Release '--' @words
}
elseif ($words[0] -eq 'pack') {
    if (-not $words[1]) { 'error: give the folder to pack into.' | Write-Message; exit 2 }
    foreach ($project in 'BoundedChoice', 'BoundedChoice.Cli') {
        dotnet pack (Join-Path $root "src/$project") --output $words[1] --verbosity quiet --disable-build-servers | Write-Message
        if ($LASTEXITCODE) { exit $LASTEXITCODE }
    }
    "The packages are in $($words[1])." | Write-Message
}
else {
    Build-WhenStale
    if (-not $words) { $words = 'run', (Join-Path $root 'datasets'), '--out', (Join-Path $root 'results'), '--overwrite'; if ([Console]::IsOutputRedirected) { $words += '--format', 'table' } }
    $passed = @(@(Join-Path $app 'BoundedChoice.Cli.dll') + $words | ForEach-Object { ConvertTo-Passable $_ })
    if ($MyInvocation.ExpectingInput) {
        $OutputEncoding = [Text.UTF8Encoding]::new($false)
        $input | dotnet @passed
    }
    else { dotnet @passed }
}
exit $LASTEXITCODE
