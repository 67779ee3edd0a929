; Santei's per-user installer. build/windows.py compiles it and defines the symbols in capitals.
Target ${TARGET}
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
SetCompressorDictSize 32 ; reaches from one program to the other, which holds the same modules

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Santei"
!define PROJECT_TYPE "Santei.Project"
!define STATUS_RUNNING 3
!define STATUS_UNWRITABLE 4

Name "Santei"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Santei"
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation
BrandingText "Santei ${VERSION}"
AllowSkipFiles off
InstallButtonText "インストール"

!ifdef SIGN
  !finalize `${SIGN} "%1"` = 0
  !uninstfinalize `${SIGN} "%1"` = 0
!endif

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_ABORTWARNING
!define MUI_WELCOMEFINISHPAGE_BITMAP "welcome.bmp"
!define MUI_WELCOMEPAGE_TITLE "Santei（算定）${VERSION} のインストール"
!define MUI_WELCOMEPAGE_TEXT "温室効果ガスの報告書を作成するソフトウェア Santei をインストールします。$\n$\n\
  管理者権限もインターネット接続も必要ありません。$\n$\n\
  以前のバージョンがある場合は置き換えます。作成済みのプロジェクトと設定は、そのまま使えます。"
!define MUI_FINISHPAGE_TITLE "インストールが完了しました"
!define MUI_FINISHPAGE_TEXT "次回からは、スタートメニューの「Santei」から起動できます。$\n$\n\
  同梱ソフトウェアの使用許諾条件は、インストール先の licences フォルダーにあります。"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Santei.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Santei を起動する(&R)"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Santei をアンインストールします。\
  作成したプロジェクト（.santei）、報告書、バックアップ、設定は削除されません。"

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE Japanese

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=${LANG_JAPANESE} ProductName "Santei"
VIAddVersionKey /LANG=${LANG_JAPANESE} ProductVersion "${VERSION}"
VIAddVersionKey /LANG=${LANG_JAPANESE} FileVersion "${VERSION}"
VIAddVersionKey /LANG=${LANG_JAPANESE} FileDescription "Santei インストーラー"
VIAddVersionKey /LANG=${LANG_JAPANESE} LegalCopyright "Santei contributors"

; A running program's file cannot be opened for writing.
!macro WaitUntilClosed file
  ${DoWhile} ${FileExists} "${file}"
    ClearErrors
    FileOpen $0 "${file}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Santei が起動しています。$\n\
      作業を保存して Santei を終了してから、［再試行］を押してください。" /SD IDCANCEL IDRETRY`
      SetErrorLevel ${STATUS_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro RequireClosed folder
  !insertmacro WaitUntilClosed "${folder}\Santei.exe"
  !insertmacro WaitUntilClosed "${folder}\santei-cli.exe"
!macroend

; Only the old uninstaller knows which files the old version had.
!macro RemoveOldVersion folder
  ${If} ${FileExists} "${folder}\Santei.exe"
  ${AndIf} ${FileExists} "${folder}\uninstall.exe"
    DetailPrint "以前のバージョンを削除しています…"
    ExecWait '"${folder}\uninstall.exe" /S _?=${folder}'
    Delete "${folder}\uninstall.exe"
  ${EndIf}
!macroend

!macro RefreshAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP "Santei には Windows 10 以降（64 ビット版）が必要です。" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

; Asked before the old version goes, so that a wrong folder costs nothing.
Function RequireWritable
  CreateDirectory "$INSTDIR"
  ClearErrors
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "$INSTDIR には書き込めません。$\n\
      インストーラーをもう一度実行して、別のフォルダーを指定してください。" /SD IDOK
    SetErrorLevel ${STATUS_UNWRITABLE}
    Quit
  ${EndIf}
  Delete $0
FunctionEnd

Function Register
  CreateShortcut "$SMPROGRAMS\Santei.lnk" "$INSTDIR\Santei.exe"
  WriteRegStr HKCU "Software\Classes\.santei" "" "${PROJECT_TYPE}"
  WriteRegStr HKCU "Software\Classes\${PROJECT_TYPE}" "" "Santei プロジェクト"
  WriteRegStr HKCU "Software\Classes\${PROJECT_TYPE}\DefaultIcon" "" "$INSTDIR\Santei.exe,0"
  WriteRegStr HKCU "Software\Classes\${PROJECT_TYPE}\shell\open\command" "" '"$INSTDIR\Santei.exe" "%1"'
  !insertmacro RefreshAssociations

  WriteRegStr HKCU "${APPS_KEY}" DisplayName "Santei（算定）"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "$INSTDIR\Santei.exe,0"
  WriteRegStr HKCU "${APPS_KEY}" Publisher "Santei"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1
FunctionEnd

Section Install
  ReadRegStr $1 HKCU "${APPS_KEY}" InstallLocation
  ${If} $1 == ""
    StrCpy $1 $INSTDIR
  ${EndIf}
  !insertmacro RequireClosed $1
  !insertmacro RequireClosed $INSTDIR
  Call RequireWritable
  !insertmacro RemoveOldVersion $1
  !insertmacro RemoveOldVersion $INSTDIR

  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  File /r "${BUNDLE}\*"
  SetOutPath "$DOCUMENTS" ; the shortcut's working folder
  Call Register
SectionEnd

Section Uninstall
  !insertmacro RequireClosed $INSTDIR
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR" ; never /r: it stays if it holds anything of the user's

  Delete "$SMPROGRAMS\Santei.lnk"
  ReadRegStr $0 HKCU "Software\Classes\.santei" ""
  ${If} $0 == "${PROJECT_TYPE}"
    DeleteRegKey HKCU "Software\Classes\.santei"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${PROJECT_TYPE}"
  DeleteRegKey HKCU "${APPS_KEY}"
  !insertmacro RefreshAssociations
SectionEnd
