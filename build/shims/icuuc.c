/* For the Wine prefix only. Qt links to Windows' ICU for legacy encodings, which Santei leaves to Python.
   No converter ever opens, so the other imports need only exist. */
#include <stdint.h>

enum { U_FILE_ACCESS_ERROR = 4 };

__declspec(dllexport) void *ucnv_open(const char *encoding, int *status)
{
    *status = U_FILE_ACCESS_ERROR;
    return 0;
}

#define UNUSED_IMPORT(name) __declspec(dllexport) intptr_t name(void) { return 0; }

UNUSED_IMPORT(UCNV_FROM_U_CALLBACK_SUBSTITUTE)
UNUSED_IMPORT(UCNV_TO_U_CALLBACK_SUBSTITUTE)
UNUSED_IMPORT(ucnv_cbFromUWriteUChars)
UNUSED_IMPORT(ucnv_cbToUWriteUChars)
UNUSED_IMPORT(ucnv_close)
UNUSED_IMPORT(ucnv_countAvailable)
UNUSED_IMPORT(ucnv_fromUCountPending)
UNUSED_IMPORT(ucnv_fromUnicode)
UNUSED_IMPORT(ucnv_getAvailableName)
UNUSED_IMPORT(ucnv_getFromUCallBack)
UNUSED_IMPORT(ucnv_getMaxCharSize)
UNUSED_IMPORT(ucnv_getName)
UNUSED_IMPORT(ucnv_getStandardName)
UNUSED_IMPORT(ucnv_getToUCallBack)
UNUSED_IMPORT(ucnv_reset)
UNUSED_IMPORT(ucnv_setFromUCallBack)
UNUSED_IMPORT(ucnv_setToUCallBack)
UNUSED_IMPORT(ucnv_toUCountPending)
UNUSED_IMPORT(ucnv_toUnicode)
