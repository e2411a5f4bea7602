# Run through `npm run dist`, which stages the app, supplies the runtime and checks the result.
appId: hongbao.desktop
copyright: Copyright © The Hongbao contributors
publish: null

directories:
  app: dist/stage/app
  buildResources: resources
  output: dist

files:
  - '**'
  - from: node_modules
    to: node_modules
# Native modules and anvil must be real files. The command line runs on Node, which needs the same.
asarUnpack: [node_modules/**, cli/**]
electronLanguages: [en-US, en]

extraResources:
  - { from: LICENSE, to: LICENSE.txt }
  - { from: dist/stage/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }
  - { from: resources/bin, to: bin }

protocols:
  - { name: Hongbao invite, schemes: [hongbao] }

electronFuses:
  # Each of these three would let another program run its own code as the wallet.
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  # Run the sealed archive and nothing else. Electron checks the seal on macOS and Windows.
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Pages come from app://, never from file://.
  grantFileProtocolExtraPrivileges: false
  # No cookie is ever stored, and this would ask for the keychain at every start.
  enableCookieEncryption: false
  # There is no snapshot of our own.
  loadBrowserProcessSpecificV8Snapshot: false
  # Apple silicon will not start a changed program until it is signed again.
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, deb, tar.gz]
  # `hongbao` is the command line.
  executableName: hongbao-desktop
  syncDesktopName: true
  category: Office;Finance
  icon: resources/icons/png
  extraResources:
    - { from: resources/udev, to: udev }
    - { from: resources/linux/hongbao-desktop.desktop, to: hongbao-desktop.desktop }
    - { from: resources/icons/icon.svg, to: hongbao-desktop.svg }

appImage:
  # The default is --no-sandbox.
  executableArgs: []

# Read by scripts/packaging/deb.js.
deb:
  packageCategory: utils
  depends:
    - libasound2t64 | libasound2
    - libgbm1
    - libgtk-3-0t64 | libgtk-3-0
    - libnotify4
    - libnss3
    - libsecret-1-0
    - libudev1
    - libusb-1.0-0
    - libxss1
    - libxtst6
    - xdg-utils
  recommends:
    - nodejs (>= 20.19)

mac:
  target: [dmg]
  category: public.app-category.finance
  icon: resources/icons/icon.icns
  hardenedRuntime: true
  entitlements: resources/mac/entitlements.plist
  entitlementsInherit: resources/mac/entitlements.plist

win:
  target: [nsis]
  icon: resources/icons/icon.ico

nsis:
  oneClick: false
  perMachine: false
  # The data folder holds keys.
  deleteAppDataOnUninstall: false
