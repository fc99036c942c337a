/** The `Reflect` functions as they were before reflect-metadata loaded. */
export const earlier = Object.getOwnPropertyDescriptors(Reflect) as PropertyDescriptorMap
